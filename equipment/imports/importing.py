"""An import's way from uploaded files, through checks, to a load that is kept on record."""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from datetime import timedelta
from pathlib import Path

from django.core.files import File
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from equipment import journal
from equipment.imports import trails
from equipment.imports.models import Import, KnownHeader
from equipment.models import Change
from equipment.phrases import Phrase
from equipment.sheets.loading import Progress, load_files
from equipment.sheets.options import Options
from equipment.sheets.report import Outline, Refused, Report

DRAFT_DAYS = 7


def load_and_keep(paths: list[Path], options: Options) -> Report:
    """A load from the command line, which the import page then lists and can undo."""

    def keep(report: Report) -> None:
        if any(tally.loaded or tally.updated for tally in report.tallies):
            names = [path.name.encode(errors="replace").decode() for path in paths]
            _keep(Import(files=names, options=asdict(options)), report)

    return load_files(paths, options, finish=keep)


def receive(uploads: Iterable[File]) -> Import:
    named = {str(upload.name): upload for upload in uploads}
    draft = Import.objects.create(files=list(named), actor=journal.actor())
    try:
        draft.folder.mkdir(parents=True, exist_ok=True)
        for path, upload in zip(draft.paths, named.values(), strict=True):
            with path.open("wb") as stored:
                stored.writelines(upload.chunks())
    except OSError:
        # A file that a full disk has cut short could be loaded as if it were whole.
        shutil.rmtree(draft.folder, ignore_errors=True)
        draft.delete()
        raise
    return draft


def check(draft: Import, progress: Progress) -> None:
    """Stores what a load would do. A header seen before gets the mapping that it had then."""
    options = Options.from_json(draft.options)
    report = _try(draft, options, progress)
    if recalled := _recall(report.outlines, options):
        options = replace(options, sheets=options.sheets | recalled)
        report = _try(draft, options, progress)
        for place in recalled:
            report.notice(place, Phrase("Mapped as the last sheet with this header was."))
    _drafts(draft).update(options=asdict(options), report=report.to_json())


def load(draft: Import, progress: Progress, finish: Callable[[], None]) -> None:
    """`finish` is called in the load's transaction. With errors, the import stays a draft."""
    options = Options.from_json(draft.options)

    def keep(report: Report) -> None:
        _keep(draft, report)
        _remember(report.outlines, options)
        finish()

    try:
        load_files(draft.paths, options, progress=progress, finish=keep)
    except Refused as refused:
        _drafts(draft).update(report=refused.report.to_json())
        finish()
    else:
        shutil.rmtree(draft.folder, ignore_errors=True)


@transaction.atomic
def discard(draft: Import) -> None:
    if _drafts(draft).delete()[0]:
        shutil.rmtree(draft.folder, ignore_errors=True)


def discard_old_drafts() -> None:
    oldest = timezone.now() - timedelta(days=DRAFT_DAYS)
    for draft in Import.objects.filter(status=Import.Status.DRAFT, at__lt=oldest).only("pk"):
        discard(draft)


def _drafts(draft: Import) -> QuerySet[Import]:
    return Import.objects.filter(pk=draft.pk, status=Import.Status.DRAFT)


def _try(draft: Import, options: Options, progress: Progress) -> Report:
    try:
        return load_files(draft.paths, options, dry_run=True, progress=progress)
    except Refused as refused:
        return refused.report


def _keep(record: Import, report: Report) -> None:
    record.status, record.actor, record.at = Import.Status.LOADED, journal.actor(), timezone.now()
    record.report, record.trails = report.to_json(), trails.pack(report.trails)
    record.written = sum(tally.loaded + tally.updated for tally in report.tallies)
    record.last_change = Change.objects.aggregate(last=Max("pk"))["last"] or 0
    record.save()


def _remember(outlines: list[Outline], options: Options) -> None:
    for outline in outlines:
        own = options.of(outline.place)
        if own.columns:
            mapping = {"kind": outline.kind, "columns": own.columns, "values": own.values}
            KnownHeader.objects.update_or_create(digest=_digest(outline), defaults=mapping)


def _recall(outlines: list[Outline], options: Options) -> dict[str, Options]:
    recalled = {}
    for outline in outlines:
        known = KnownHeader.objects.filter(digest=_digest(outline)).first()
        if known is None or outline.place in options.sheets:
            continue
        pairs = zip(outline.titles, outline.targets, strict=False)
        guessed = known.kind == outline.kind and known.columns == dict(pairs) and not known.values
        # Types and assets may share a header, and then the sheet's name knows better.
        if not guessed and (outline.missing or outline.kind in ("", known.kind)):
            recalled[outline.place] = Options(
                known.kind, columns=known.columns, values=known.values
            )
    return recalled


def _digest(outline: Outline) -> str:
    return hashlib.sha256(json.dumps(sorted(outline.titles)).encode()).hexdigest()
