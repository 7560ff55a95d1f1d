"""Loads sheets, all or nothing: `read` needs no database, and `store` is one transaction."""

from collections.abc import Iterable
from pathlib import Path

from django.db import transaction

from equipment import locks
from equipment.models import PartType
from equipment.phrases import Refusal
from equipment.sheets import register
from equipment.sheets.batches import Batch
from equipment.sheets.files import read_grids
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from equipment.sheets.parsing import parse
from equipment.sheets.report import Refused, Report


def load_files(
    paths: Iterable[Path | str], options: Options | None = None, *, dry_run: bool = False
) -> Report:
    """Raises `Refused`, which lists the errors, and then nothing is written."""
    options, report = options or Options(), Report()
    batches = []
    for path in map(Path, paths):
        try:
            batches += [parse(grid, options, report) for grid in read_grids(path, options)]
        except Refusal as refusal:
            report.block(path.name, refusal)
    with transaction.atomic():
        _store(batches, report)
        if report.blocked or (report.error_count and not options.skip_bad_rows):
            raise Refused(report)
        transaction.set_rollback(dry_run)
    return report


def _store(batches: list[Batch], report: Report) -> None:
    locks.serialise("register")
    for kind in KINDS.values():
        if sheets := [batch for batch in batches if batch.kind is kind]:
            report.tallies += [batch.tally for batch in sheets]
            kind.store(sheets)
    _check_changed_types(batches, report)
    for name, trail in report.trails.items():
        if touch := KINDS[name].touch:
            touch([*trail.created, *trail.updated])


def _check_changed_types(batches: list[Batch], report: Report) -> None:
    """After the assets, since the same load may give them what their types now lack."""
    sheets = [batch for batch in batches if batch.kind.model is PartType]
    rows = {code: (b.place, b.rows[i]) for b in sheets for i, code in enumerate(b.columns["code"])}
    for asset, cause in register.misfits(sheets[0].trail.updated if sheets else ()):
        place, row = rows[asset.type.code if asset.type else ""]
        report.block(place, Refusal(cause.template, **cause.values), row, "parameters")
