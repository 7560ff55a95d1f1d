from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment import tree
from equipment.access import Ability, requires
from equipment.models import Asset
from equipment.phrases import Refusal
from equipment.web.forms import form_page, posted
from reliability.calculators.bearings import PairRating
from reliability.calculators.display import shown
from reliability.calculators.upkeep import ReplacementFlow, Service
from reliability.input_forms import InputsForm
from reliability.studies import bearing, chipper, coolers, furnace, parts
from reliability.studies.shell import zones_of
from reliability.studies.wear import WearStudy

_Page = Callable[[HttpRequest, Asset], HttpResponse]


def _about_an_asset(page: _Page) -> Callable[..., HttpResponse]:
    """A study that cannot be made says why."""

    @wraps(page)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        asset = get_object_or_404(Asset.objects.select_related("type", "parent"), pk=pk)
        try:
            return page(request, asset)
        except Refusal as refusal:
            return _render(request, "page", asset, _("Study"), refusal=refusal)

    return view


@requires(Ability.VIEW)
@_about_an_asset
def shell_study(request: HttpRequest, asset: Asset) -> HttpResponse:
    found = _some(parts.shell_zones(asset))
    shells, title = parts.shells(found), _("Shell")
    if len(shells) > 1 or len(found) > parts.MOST_ZONES:
        choices = found if len(shells) == 1 or asset in shells else shells
        return _render(request, "choose", asset, title, choices=choices)
    zones = zones_of(found)
    alone = zones[0] if len(zones) == 1 else None
    return _render(
        request,
        "shell",
        asset,
        title,
        zones=zones,
        alone=alone,
        profile=None if alone else furnace.profile(zones),
        over_time=furnace.indices_over_time(zones),
        placing=request.GET.get("placing", ""),
    )


class _MarkForm(forms.Form):
    dead = forms.IntegerField(required=False)
    working = forms.IntegerField(required=False)
    count = forms.IntegerField(required=False)
    counted = forms.BooleanField(required=False)
    page = forms.IntegerField(required=False, min_value=1)


@requires(Ability.RECORD)
@require_POST
def mark_coolers(request: HttpRequest, pk: int) -> HttpResponse:
    zone = get_object_or_404(parts.with_model("shell-fatigue"), pk=pk)
    form = _MarkForm(request.POST)
    form.full_clean()
    sent = form.cleaned_data.get
    try:
        if sent("dead") is not None:
            coolers.mark_dead(zone, form.cleaned_data["dead"], counted=bool(sent("counted")))
        elif sent("working") is not None:
            coolers.mark_working(zone, form.cleaned_data["working"])
        elif sent("count") is not None:
            coolers.recount(zone, form.cleaned_data["count"])
        else:
            raise Refusal("Give a whole number of coolers.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    address = reverse("shell-study", args=[sent("page") or pk])
    return redirect(f"{address}?placing={pk}" if sent("counted") else address)


@requires(Ability.VIEW)
@_about_an_asset
def chipper_study(request: HttpRequest, asset: Asset) -> HttpResponse:
    own = _some(parts.machine_parts(asset))
    machine = (asset.parent or asset) if own == [asset] else asset
    given = chipper.flow_inputs(parts.forecasts_of({*own, *machine.children.all()[:100]}))
    rows = {"parts": given.pop("parts")}
    asked = request.GET if "service_years" in request.GET else None
    form, flow = InputsForm(Service, asked, initial=given), None
    if not form.is_bound or form.is_valid():
        try:
            flow = shown(ReplacementFlow.parse(given | form.values | rows))
        except Refusal as refusal:
            messages.error(request, str(refusal.phrase))
    title, charts = _("Load variation and replacement flow"), chipper.side_by_side(own)
    return _render(
        request, "chipper", asset, title, charts=charts, machine=machine, form=form, flow=flow
    )


@requires(Ability.VIEW)
@_about_an_asset
def wear_study(request: HttpRequest, asset: Asset) -> HttpResponse:
    [part] = _some(parts.own_forecast(asset, "linear-wear"))
    return _render(request, "wear", asset, _("Wear"), study=WearStudy(part), part=part)


@requires(Ability.VIEW)
@_about_an_asset
def bearing_study(request: HttpRequest, asset: Asset) -> HttpResponse:
    [part] = _some(parts.own_forecast(asset, "bearing-zones"))
    lining, pairs = bearing.lining(part), bearing.kept_pairs(asset)
    return _render(
        request,
        "bearing",
        asset,
        _("Bearing"),
        part=part,
        age=(part.uncracked or part).age,
        sections=shown(lining) if lining else None,
        pairs=shown(PairRating.parse(pairs)) if pairs else None,
    )


@requires(Ability.EDIT)
def friction_pairs(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(parts.with_model("bearing-zones"), pk=pk)
    form = InputsForm(PairRating, posted(request), initial=bearing.kept_pairs(asset))
    back = reverse("bearing-study", args=[pk])

    def save() -> str:
        bearing.keep_pairs(asset, form.values)
        return back

    title = _("Friction pairs for %(asset)s") % {"asset": asset}
    lead = _("For each pair of materials, the wear of the lining and of the shaft in one service.")
    return form_page(
        request, form, save, template="studies/pairs.html", title=title, lead=lead, back=back
    )


def _some(found: list[Any]) -> list[Any]:
    if not found:
        raise Refusal("No part in service here has the life model that this study needs.")
    return found


def _render(
    request: HttpRequest, template: str, asset: Asset, title: str, **context: Any
) -> HttpResponse:
    context |= {"asset": asset, "title": title, "path": [*tree.ancestors(asset)[-3:], asset]}
    return render(request, f"studies/{template}.html", context)
