"""A large plan's files take more than a second, and are made in the background."""

import shutil
import time
from pathlib import Path
from typing import Any

from celery import shared_task
from django.conf import settings
from django.urls import reverse
from django.utils import translation

from equipment.operations import Run, operation
from equipment.phrases import Phrase
from maintenance.exports.files import plan_file
from maintenance.plans.models import Plan

_KEPT_SECONDS = 24 * 3600


def folder_of(operation_id: int) -> Path:
    return settings.DATA_DIR / "exports" / str(operation_id)


@operation
def write_file(run: Run, plan: int, language: str, **choice: Any) -> None:
    run.report(0.2, Phrase("Writing the file"))
    with translation.override(language):
        content, name = plan_file(Plan.objects.get(pk=plan), **choice)
    folder = folder_of(run.operation_id)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name.replace("/", "_")).write_bytes(content)
    run.finish(page=reverse("export-ready", args=[run.operation_id]))


@shared_task(every=3600)
def discard_old_files() -> None:
    for folder in (settings.DATA_DIR / "exports").glob("*"):
        if folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
