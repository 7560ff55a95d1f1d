"""Files that take over a second to write. An operation makes one, and it is kept for a day."""

import shutil
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from celery import Task
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from equipment import operations
from equipment.access import Ability, requires
from equipment.phrases import Phrase
from equipment.web.downloads import download

_KEPT_SECONDS = 24 * 3600


def prepare(task: Task, **arguments: Any) -> HttpResponse:
    """Starts an operation that takes the user's `language` and calls `keep`."""
    title, language = Phrase("Preparing the file"), translation.get_language()
    return redirect(operations.start(task, title, language=language, **arguments))


def keep(run: operations.Run, language: str, write: Callable[[], tuple[bytes, str]]) -> None:
    """`write` gives the content and the file's name."""
    run.report(0.2, Phrase("Writing the file"))
    with translation.override(language):
        content, name = write()
    folder = _folder() / str(run.operation_id)
    # After a restore, an operation may have the number of an earlier one.
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / name.replace("/", "_")).write_bytes(content)
    run.finish(page=reverse("export-ready", args=[run.operation_id]))


@requires(Ability.VIEW)
def ready(request: HttpRequest, pk: int) -> HttpResponse:
    path = next(_folder().glob(f"{pk}/*"), None) if pk < 2**63 else None
    if path is None:
        raise Http404
    if "download" in request.GET:
        return download(path.read_bytes(), path.name)
    return render(request, "layout/file.html", {"title": _("The file is ready"), "name": path.name})


def discard_old() -> None:
    for folder in _folder().glob("*"):
        if folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)


def _folder() -> Path:
    return settings.DATA_DIR / "exports"
