"""Loads sheets, all or nothing. The files are read and checked first, then stored at once."""

from collections.abc import Callable, Iterable
from pathlib import Path

from django.db import transaction

from equipment import locks
from equipment.models import PartType
from equipment.phrases import Phrase, Refusal
from equipment.sheets import founding, register
from equipment.sheets.batches import Batch
from equipment.sheets.cells import fold
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from equipment.sheets.reading import read_file
from equipment.sheets.report import Refused, Report

Progress = Callable[[float, Phrase], None]


def load_files(
    paths: Iterable[Path | str],
    options: Options | None = None,
    *,
    dry_run: bool = False,
    progress: Progress = lambda share, step: None,
    finish: Callable[[Report], None] = lambda report: None,
) -> Report:
    """Raises `Refused`, which lists the errors, and then nothing is written.

    `finish` is called inside the transaction of a load that is kept.
    """
    options, files = options or Options(), list(map(Path, paths))
    report = Report(skipping=options.skip_bad_rows)
    batches = []
    for done, path in enumerate(files):
        progress(0.5 * done / len(files), Phrase("Reading {name}", name=path.name))
        batches += read_file(path, options, report)
    _check_headers(options, report)
    with transaction.atomic():
        locks.serialise("register")
        _store(batches, options, report, progress)
        if report.failed:
            raise Refused(report)
        if dry_run:
            transaction.set_rollback(True)
        else:
            _mark_stale(report)
            finish(report)
    return report


def _check_headers(options: Options, report: Report) -> None:
    titles = {fold(title) or title for outline in report.outlines for title in outline.titles}
    for header in options.columns if report.outlines else ():
        if (fold(header) or header) not in titles:
            cause = Refusal("No sheet has the header “{title}”. Check its spelling.", title=header)
            report.block("--column", cause)


def _store(batches: list[Batch], options: Options, report: Report, progress: Progress) -> None:
    founded: list[Batch] = []
    for batch in batches:
        parts = founding.join_parts(batch)
        if options.create_assets and "asset" in batch.columns:
            founded += founding.missing_records(batch, parts, batches + founded)
    for done, kind in enumerate(KINDS.values()):
        report.tallies += [batch.tally for batch in batches if batch.kind is kind]
        if sheets := [batch for batch in batches + founded if batch.kind is kind]:
            progress(0.5 + 0.5 * done / len(KINDS), Phrase("Storing {kind}", kind=kind.name))
            kind.store(sheets)
            report.refused_codes[str(kind.model._meta.model_name)] = {
                b.columns["code"][i] for b in sheets if "code" in b.columns for i in b.refused
            }
    for batch in founded:
        text = Phrase(
            "New {kind} for the codes that were not known: {count}. The first are: {codes}.",
            kind=batch.kind.name,
            count=batch.tally.loaded,
            codes=batch.columns["code"][:10],
        )
        report.notice(batch.place, text)
    _check_changed_types(batches, report)


def _check_changed_types(batches: list[Batch], report: Report) -> None:
    """After the assets, since the same load may give them what their types now lack."""
    sheets = [batch for batch in batches if batch.kind.model is PartType]
    rows = {code: (b.place, b.rows[i]) for b in sheets for i, code in enumerate(b.columns["code"])}
    for asset, cause in register.misfits("type", sheets[0].trail.updated if sheets else ()):
        place, row = rows[asset.type.code if asset.type else ""]
        report.block(place, Refusal(cause.template, **cause.values), row, "parameters")


def _mark_stale(report: Report) -> None:
    for name, trail in report.trails.items():
        if touch := KINDS[name].touch:
            touch([*trail.created, *trail.updated])
