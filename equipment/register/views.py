from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from equipment import records, tree
from equipment.access import Ability, can, requires
from equipment.models import Asset, PartType, Stop
from equipment.parts import is_part
from equipment.phrases import Refusal
from equipment.register import facts, outline, tables
from equipment.register.forms import BulkEditForm, StopForm
from equipment.web.forms import form_page, posted
from equipment.web.lists import list_page

_TABS = {
    "life": _("Life and work"),
    "history": _("Readings and events"),
    "settings": _("Settings"),
    "changes": _("Changes"),
}
_REPORT_ROWS = 40


@requires(Ability.VIEW)
def tree_page(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    root = get_object_or_404(Asset, pk=pk) if pk else None
    tops = Asset.objects.filter(parent=root).order_by("code").values_list("pk", flat=True)
    page = Paginator(tops, outline.MOST_ROWS).get_page(request.GET.get("page"))
    context = {
        "title": root or _("Tree"),
        "root": root,
        "above": tree.ancestors(root) if root else [],
        "rows": outline.outline(list(page)),
        "page": page,
    }
    return render(request, "register/tree.html", context)


@requires(Ability.VIEW)
def assets(request: HttpRequest) -> HttpResponse:
    found = Asset.objects.select_related("parent", "type", "assessment")
    return list_page(
        request,
        tables.AssetTable,
        tables.AssetFilters(request.GET, found),
        title=_("Assets"),
        template="register/assets.html",
        hide=[] if can(request.user, Ability.EDIT) else ["chosen"],
    )


@requires(Ability.VIEW)
def asset(request: HttpRequest, pk: int) -> HttpResponse:
    tab = request.GET.get("tab", "")
    context = _about(pk) | {"tabs": _TABS, "tab": tab if tab in _TABS else "life"}
    return render(request, "register/asset.html", context)


@requires(Ability.VIEW)
def asset_report(request: HttpRequest, pk: int) -> HttpResponse:
    context = _about(pk)
    subject = context["asset"]
    context |= {
        "today": timezone.localdate(),
        "readings": subject.readings.filter(voided=False).order_by("-date", "-pk")[:_REPORT_ROWS],
        "events": subject.events.order_by("-date", "-pk")[:_REPORT_ROWS],
    }
    return render(request, "register/report.html", context)


def _about(pk: int) -> dict[str, Any]:
    subject = get_object_or_404(Asset.objects.select_related("type", "parent"), pk=pk)
    above, has_children = tree.ancestors(subject), subject.children.exists()
    retired = [a.retired for a in (*above, subject) if a.retired]
    return {
        "asset": subject,
        "title": str(subject),
        "above": above,
        "has_children": has_children,
        "retired": min(retired, default=None),
        "facts": facts.of_asset(subject) if is_part(subject, has_children=has_children) else [],
    }


@requires(Ability.EDIT)
def bulk_edit(request: HttpRequest) -> HttpResponse:
    ids = [pk for pk in request.GET.getlist("asset") if pk.isdecimal() and len(pk) < 19]
    chosen = list(Asset.objects.filter(pk__in=ids).select_related("type").order_by("code"))
    if not chosen:
        messages.info(request, _("Tick the assets to edit first."))
        return redirect("assets")
    form = BulkEditForm(posted(request))

    def save() -> str:
        records.edit_assets(chosen, form.changes())
        return reverse("assets")

    return form_page(
        request,
        form,
        save,
        done=_("Saved."),
        template="register/bulk_edit.html",
        title=_("Edit several assets"),
        chosen=chosen,
        back=reverse("assets"),
    )


@requires(Ability.VIEW)
def types(request: HttpRequest) -> HttpResponse:
    filters = tables.TypeFilters(request.GET, PartType.objects.annotate(parts=Count("assets")))
    return list_page(
        request, tables.TypeTable, filters, title=_("Types"), template="register/types.html"
    )


@requires(Ability.VIEW)
def part_type(request: HttpRequest, pk: int) -> HttpResponse:
    kind = get_object_or_404(PartType, pk=pk)
    parts = kind.assets.select_related("assessment").order_by("code")
    context = {
        "type": kind,
        "title": kind.name,
        "facts": facts.of_type(kind),
        "page": Paginator(parts, 25).get_page(request.GET.get("page")),
    }
    return render(request, "register/type.html", context)


@requires(Ability.VIEW)
def stops(request: HttpRequest) -> HttpResponse:
    found = Stop.objects.select_related("asset").prefetch_related("renews")
    return list_page(
        request,
        tables.StopTable,
        tables.StopFilters(request.GET, found),
        title=_("Stops"),
        template="register/stops.html",
        lead=_("Plans use the planned stops, and keep clear of the forbidden ones."),
        hide=[] if can(request.user, Ability.EDIT) else ["edit"],
    )


@requires(Ability.EDIT)
def edit_stop(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    form = StopForm(posted(request), instance=get_object_or_404(Stop, pk=pk) if pk else None)

    def save() -> str:
        records.save_stop(form.instance, form.cleaned_data["renewed"])
        return reverse("stops")

    return form_page(
        request,
        form,
        save,
        done=_("Saved."),
        template="register/stop_form.html",
        title=_("Edit the stop") if pk else _("New stop"),
        back=reverse("stops"),
        pk=pk,
    )


@require_POST
@requires(Ability.EDIT)
def delete(
    request: HttpRequest, pk: int, model: type[Asset | PartType | Stop], then: str
) -> HttpResponse:
    record: Any = get_object_or_404(model, pk=pk)
    address = record.get_absolute_url()
    try:
        records.delete(record)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(address)
    messages.success(request, _("Deleted."))
    return redirect(then)
