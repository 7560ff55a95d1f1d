from dataclasses import asdict
from typing import Any

from celery import Task
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment import operations
from equipment.access import Ability, requires
from equipment.imports import importing, tasks
from equipment.imports.forms import LoadForm, UploadForm, sheet_forms
from equipment.imports.models import Import
from equipment.phrases import Phrase
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from equipment.sheets.report import Report
from equipment.web import files
from equipment.web.downloads import SHEET_WRITERS, download, download_sheet

_PAGE_ROWS = 20
_MOST_ROWS_AT_ONCE = 5000


@requires(Ability.VIEW)
def imports(request: HttpRequest) -> HttpResponse:
    return _front_page(request, UploadForm())


@requires(Ability.EDIT)
@require_POST
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        return _front_page(request, form)
    draft = importing.receive(form.cleaned_data["uploads"])
    return _start(draft, tasks.check_import, Phrase("Checking {files}", files=draft.files))


@requires(Ability.VIEW)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    record = _find(pk)
    if record.operation and not record.operation.finished:
        return redirect(record.operation)
    report, options = Report.from_json(record.report), Options.from_json(record.options)
    context = {
        "record": record,
        "report": report,
        "tallies": [(KINDS[tally.kind].label, tally) for tally in report.tallies],
        "errors": Paginator(report.errors, _PAGE_ROWS).get_page(request.GET.get("page")),
        "faulty": {error.place for error in report.errors},
        "form": LoadForm(initial=vars(options)),
        "sheets": sheet_forms(None, report, options) if record.status == "draft" else [],
    }
    return render(request, "imports/detail.html", context)


@requires(Ability.EDIT)
@require_POST
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    """Takes the user's answers, then checks the files again or loads them."""
    draft = _find(pk)
    form = LoadForm(request.POST)
    report, options = Report.from_json(draft.report), Options.from_json(draft.options)
    sheets = sheet_forms(request.POST, report, options)
    if draft.status != Import.Status.DRAFT or not all(f.is_valid() for f in (form, *sheets)):
        return redirect(draft)
    reread = any(form.cleaned_data[n] != vars(options)[n] for n in ("encoding", "separator"))
    own = {} if reread else {sheet.outline.place: sheet.options() for sheet in sheets}
    answers = asdict(Options(**form.cleaned_data, sheets=own))
    if "load" in request.POST and not reread:
        task, title = tasks.load_import, Phrase("Loading {files}", files=draft.files)
    else:
        task, title = tasks.check_import, Phrase("Checking {files}", files=draft.files)
    return _start(draft, task, title, options=answers, at=timezone.now())


@requires(Ability.EDIT)
@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    record = _find(pk)
    return _start(record, tasks.undo_import, Phrase("Undoing {files}", files=record.files))


@requires(Ability.EDIT)
@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    importing.discard(_find(pk))
    return redirect("imports")


@requires(Ability.VIEW)
def errors(request: HttpRequest, pk: int) -> HttpResponse:
    return download_sheet(exporting.errors(Report.from_json(_find(pk).report)), "csv")


@requires(Ability.VIEW)
def template(request: HttpRequest) -> HttpResponse:
    return download(exporting.template(), "resurs-template.xlsx")


@requires(Ability.VIEW)
def export(request: HttpRequest, kind: str, extension: str) -> HttpResponse:
    if (kind, extension) != ("all", "xlsx") and not (kind in KINDS and extension in SHEET_WRITERS):
        raise Http404
    chosen = [each for each in KINDS.values() if kind in (each.name, "all")]
    if sum(each.model._default_manager.count() for each in chosen) > _MOST_ROWS_AT_ONCE:
        return files.prepare(tasks.write_export, kind=kind, extension=extension)
    return download(*tasks.export_file(kind, extension))


def _find(pk: int) -> Import:
    return get_object_or_404(Import.objects.defer("trails").select_related("operation"), pk=pk)


def _front_page(request: HttpRequest, form: UploadForm) -> HttpResponse:
    history = Import.objects.only("files", "status", "actor", "at", "written").order_by("-pk")
    context = {
        "title": _("Import and export"),
        "form": form,
        "kinds": KINDS.values(),
        "page": Paginator(history, _PAGE_ROWS).get_page(request.GET.get("page")),
    }
    return render(request, "imports/imports.html", context)


@transaction.atomic
def _start(record: Import, task: Task, title: Phrase, **values: Any) -> HttpResponse:
    """One operation at a time, so that a double click does nothing twice."""
    row = Import.objects.filter(pk=record.pk)
    list(row.select_for_update().values_list("pk"))
    if not row.filter(operation__status__in=operations.UNFINISHED).exists():
        row.update(operation=operations.start(task, title, pk=record.pk), **values)
    return redirect(record)
