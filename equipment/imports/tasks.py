from celery import shared_task
from django.db import transaction
from django.urls import reverse

from equipment.imports import importing, undoing
from equipment.imports.models import Import
from equipment.operations import Run, operation
from equipment.phrases import Phrase, Refusal
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from equipment.web import files
from equipment.web.downloads import SHEET_WRITERS


@operation
def check_import(run: Run, pk: int) -> None:
    draft = _draft(pk)
    importing.check(draft, run.report)
    run.finish(page=draft.get_absolute_url())


@operation
def load_import(run: Run, pk: int) -> None:
    draft = _draft(pk)
    importing.load(draft, run.report, lambda: run.finish(page=draft.get_absolute_url()))


@operation
def undo_import(run: Run, pk: int) -> None:
    run.report(0.1, Phrase("Checking what depends on the import"))
    with transaction.atomic():
        undoing.undo(pk)
        run.finish(page=reverse("import", args=[pk]))


@operation
def write_export(run: Run, language: str, kind: str, extension: str) -> None:
    files.keep(run, language, lambda: export_file(kind, extension))


def export_file(kind: str, extension: str) -> tuple[bytes, str]:
    """The content and the file's name."""
    if kind == "all":
        return exporting.workbook(), "resurs.xlsx"
    return SHEET_WRITERS[extension](exporting.sheet(KINDS[kind])), f"{kind}.{extension}"


@shared_task(every=3600)
def discard_old_drafts() -> None:
    importing.discard_old_drafts()


def _draft(pk: int) -> Import:
    if draft := Import.objects.filter(pk=pk, status=Import.Status.DRAFT).first():
        return draft
    raise Refusal("The import has been loaded or discarded meanwhile.")
