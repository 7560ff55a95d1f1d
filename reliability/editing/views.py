from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment import records
from equipment.access import Ability, requires
from equipment.models import Asset, PartType
from equipment.phrases import Refusal
from equipment.web.forms import errors_onto, posted
from reliability.editing.forms import AssetForm, EntryForm, TypeForm
from reliability.editing.preview import preview


@requires(Ability.EDIT)
def edit_type(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    kind = get_object_or_404(PartType, pk=pk) if pk else None
    return _edit(
        request,
        TypeForm(posted(request), instance=kind),
        records.save_type,
        title=str(kind) if kind else _("New type"),
        back=kind.get_absolute_url() if kind else reverse("types"),
    )


@requires(Ability.EDIT)
def edit_asset(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk) if pk else None
    initial = {} if asset else {"parent": request.GET.get("parent")}
    return _edit(
        request,
        AssetForm(posted(request), instance=asset, initial=initial),
        records.save_asset,
        title=str(asset) if asset else _("New asset"),
        lead=_("A setting that you leave empty comes from the type."),
        back=asset.get_absolute_url() if asset else reverse("tree"),
    )


def _edit(
    request: HttpRequest, form: EntryForm, save: Callable[[Any], object], **context: Any
) -> HttpResponse:
    """htmx posts the form as it is typed, to `?show=preview`, or `parameters` for another model."""
    show = request.GET.get("show")
    valid = form.is_valid()
    parameters = form.parameters()
    if valid and not show and not (parameters and parameters.errors):
        with errors_onto(form):
            save(form.instance)
        if not form.errors:
            messages.success(request, _("Saved."))
            return redirect(form.instance)
    context |= {"form": form, "parameters": parameters}
    try:
        form.check_life(parameters)
        context["preview"] = preview(form.settings())
    except Refusal as refusal:
        context["no_preview"] = refusal
    template = show if show in ("preview", "parameters") else "entry"
    return render(request, f"editing/{template}.html", context)
