"""The life panel of an asset's page."""

from datetime import date
from typing import Any

from django.db.models import Case, F, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from equipment import tree
from equipment.access import Ability, requires
from equipment.models import Asset
from reliability.assessments import branches, charts
from reliability.assessments.forecasts import forecast_today
from reliability.assessments.models import Assessment, State
from reliability.assessments.results import Forecast
from reliability.assessments.storing import as_assessment, waiting
from reliability.maths import safety

_MOST_BARS = 25
_MOST_LISTED = 10
_MOST_PAST_FORECASTS = 400


@requires(Ability.VIEW)
def refresh_panel(request: HttpRequest, pk: int) -> HttpResponse:
    """204 while the panel that asks is still right."""
    asset = get_object_or_404(Asset.objects.select_related("assessment"), pk=pk)
    stored = getattr(asset, "assessment", None)
    if request.GET.get("seen") == _version(asset, stored, stale=bool(waiting([pk]))):
        return HttpResponse(status=204)
    return render(request, "assessments/panel.html", panel_context(asset, forecast_today(asset)))


def panel_context(asset: Asset, forecast: Forecast | None) -> dict[str, Any]:
    today = timezone.localdate()
    stored = Assessment.objects.select_related("asset", "weakest").filter(asset=asset).first()
    stale = bool(waiting([asset.pk]))
    context: dict[str, Any] = {"asset": asset, "version": _version(asset, stored, stale=stale)}
    if not forecast and Asset.objects.filter(branches.out_of_service(today), pk=asset.pk).exists():
        return context | {"out_of_service": True}
    context |= {"assessment": stored, "stale": stale}
    if forecast:
        context |= _part(forecast, stored if stored and stored.is_part else as_assessment(forecast))
    if stored and asset.children.exists():
        context |= _branch(stored, today)
    return context


def _version(asset: Asset, assessment: Assessment | None, *, stale: bool) -> str:
    stamp = (assessment.revision, assessment.changed.timestamp()) if assessment else ()
    return "_".join(map(str, (timezone.localdate(), asset.revision, stale, *stamp)))


def _part(forecast: Forecast, assessment: Assessment) -> dict[str, Any]:
    past = forecast.asset.past_forecasts.order_by("-as_of")[:_MOST_PAST_FORECASTS]
    today, limit, read = forecast.as_of, assessment.limit_date, assessment.last_reading
    return {
        "assessment": assessment,
        "forecast": forecast,
        "days_left": limit and (limit - today).days,
        "reading_age": read and (today - read).days,
        "charts": charts.part_charts(forecast, list(past)[::-1]),
    }


def _branch(node: Assessment, today: date) -> dict[str, Any]:
    parts = Assessment.objects.filter(tree.under(node.asset), is_part=True, alerts=True)
    parts = parts.select_related("asset")
    nearest = list(parts.exclude(limit_date=None).order_by("limit_date", "pk")[:_MOST_BARS])
    rank = Case(*(When(state=state, then=n) for n, state in enumerate(safety.WORST_FIRST)))
    troubled = parts.exclude(state=State.SERVICEABLE)
    return {
        "branch": node,
        "branch_index": safety.index_of(node.branch_damage),
        "troubled": troubled.order_by(rank, F("limit_date").asc(nulls_last=True), "pk")[
            :_MOST_LISTED
        ],
        "more_troubled": max(sum(node.counts.values()) - node.serviceable_parts - _MOST_LISTED, 0),
        "lives_chart": charts.remaining_lives(nearest, today) if nearest else None,
    }
