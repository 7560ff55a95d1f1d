from celery import shared_task
from django.db import transaction
from django.urls import reverse

from equipment.imports import importing, undoing
from equipment.imports.models import Import
from equipment.operations import Run, operation
from equipment.phrases import Phrase, Refusal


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


@shared_task(every=3600)
def discard_old_drafts() -> None:
    importing.discard_old_drafts()


def _draft(pk: int) -> Import:
    if draft := Import.objects.filter(pk=pk, status=Import.Status.DRAFT).first():
        return draft
    raise Refusal("The import has been loaded or discarded meanwhile.")
