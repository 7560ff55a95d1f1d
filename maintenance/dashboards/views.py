from datetime import date, timedelta
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment import tree, wording
from equipment.access import Ability, requires
from equipment.models import Asset, Reading
from equipment.web.forms import AssetField
from equipment.web.lists import AssetColumn, DayColumn, MoneyColumn, NumberColumn, list_page
from maintenance.dashboards import attention, risks, trends
from maintenance.dashboards.indicators import Period, indicators
from maintenance.orders.models import Origin, WorkOrder
from maintenance.plans.models import LATE, Job, Plan, current_plan
from reliability.assessments.models import State
from reliability.assessments.storing import stale_assets

_SHOWN = 8
_FLAGGED_DAYS = 30


@requires(Ability.VIEW)
def dashboard(request: HttpRequest) -> HttpResponse:
    if not Asset.objects.exists():
        return render(request, "dashboards/empty.html", {"title": _("Welcome to Resurs")})
    today, plan = timezone.localdate(), current_plan()
    watched = attention.watched()
    next_job = Job.objects.filter(plan=plan, asset=OuterRef("pk"), date__gte=today).values("date")
    context = {
        "title": _("Dashboard"),
        "today": today,
        "plan": plan,
        "counts": dict(watched.values_list("state").annotate(count=Count("pk"))),
        "overdue": WorkOrder.objects.overdue().count(),
        "down": WorkOrder.objects.pending()
        .filter(origin=Origin.FAILURE)
        .select_related("asset")[:_SHOWN],
        "updating": stale_assets().exists(),
        "past": attention.past_their_limits().annotate(job=Subquery(next_job[:1]))[:_SHOWN],
        "soon": attention.nearing_their_limits(today).annotate(job=Subquery(next_job[:1]))[:_SHOWN],
        "unknown": watched.filter(state=State.UNKNOWN).order_by("pk")[:_SHOWN],
        "flagged": _flagged(today),
        "shops": attention.states_by_shop(),
        "matrix": risks.risk_matrix(),
    }
    return render(request, "dashboards/plant.html", context | _ahead(plan, today))


def _flagged(today: date) -> Any:
    recent = Reading.objects.filter(date__gte=today - timedelta(_FLAGGED_DAYS))
    flagged = recent.filter(flag__isnull=False, voided=False).select_related("asset")
    return flagged.order_by("-date")[:_SHOWN]


def _ahead(plan: Plan | None, today: date) -> dict[str, Any]:
    if plan is None:
        return {}
    stops = plan.stops.filter(end__gte=today).exclude(asset__in=tree.retired_ids(today))
    jobs = Job.objects.filter(stop=OuterRef("pk")).values("stop").annotate(count=Count("pk"))
    return {
        "stops": stops.select_related("asset").annotate(job_count=jobs.values("count"))[:_SHOWN],
        "late_jobs": plan.jobs.filter(LATE, date__gte=today).count(),
    }


class RiskTable(tables.Table):
    asset = AssetColumn(_("Part"), order_by="asset__code")
    failure_chance = NumberColumn(_("Chance within a year"))
    severity = NumberColumn(_("Severity of a failure"))
    loss = MoneyColumn(_("Failure cost"))
    limit_date = DayColumn(_("Limit date"))

    class Meta:
        order_by = ("-severity", "-failure_chance")

    def render_failure_chance(self, value: float) -> str:
        return wording.percent(value)

    def value_failure_chance(self, value: float) -> float:
        return value


class RiskFilters(django_filters.FilterSet):
    likelihood = django_filters.ChoiceFilter(
        label=_("Chance within a year"),
        choices=lambda: [(grade, risks.likelihood_name(grade)) for grade in risks.GRADES],
    )
    severity = django_filters.ChoiceFilter(
        label=_("Severity of a failure"), choices=[(grade, grade) for grade in risks.GRADES]
    )


@requires(Ability.VIEW)
def risk_list(request: HttpRequest) -> HttpResponse:
    filters = RiskFilters(request.GET, risks.graded().select_related("asset"))
    lead = _("Where a part has no severity of its own, it follows from its failure cost.")
    return list_page(request, RiskTable, filters, title=_("Parts by risk"), lead=lead)


class PeriodForm(forms.Form):
    under = AssetField(label=_("Shop or machine"), required=False)
    first = forms.DateField(label=_("From"))
    last = forms.DateField(label=_("To"))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and not first <= min(last, timezone.localdate()):
            self.add_error("first", _("The period must start before it ends, and by today."))


@requires(Ability.VIEW)
def results(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    form = PeriodForm({"first": today - timedelta(364), "last": today} | request.GET.dict())
    context: dict[str, Any] = {"title": _("Results"), "form": form}
    if form.is_valid():
        values = form.cleaned_data
        period = Period(values["first"], min(values["last"], today), values["under"])
        charts = (draw(period) for draw in (trends.time_lost, trends.renewals, trends.costliest))
        context |= {"indicators": indicators(period).values(), "charts": list(filter(None, charts))}
    return render(request, "dashboards/results.html", context)
