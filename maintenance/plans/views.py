"""The pages that show plans."""

from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from equipment import wording
from equipment.access import Ability, requires
from equipment.web.lists import PAGE_ROWS, list_page
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.comparing import changed_keys, dates_of, differences
from maintenance.plans.fingerprints import fingerprint
from maintenance.plans.forms import ComparisonForm
from maintenance.plans.gantt import gantt
from maintenance.plans.models import LATE, Plan, current_plan, latest_plan
from maintenance.plans.months import Months
from maintenance.plans.tables import JobFilters, JobTable, PlanFilters, PlanTable

FIRST_WARNINGS = 5


@requires(Ability.VIEW)
def schedule(request: HttpRequest) -> HttpResponse:
    if plan := current_plan():
        return _jobs_page(request, plan)
    return render(request, "plans/none.html", {"title": _("Schedule")})


@requires(Ability.VIEW)
def plans(request: HttpRequest) -> HttpResponse:
    versions = Plan.objects.defer("warnings", "moves").order_by("-pk")
    filters = PlanFilters(request.GET, versions)
    return list_page(request, PlanTable, filters, title=_("Plans"), template="plans/list.html")


@requires(Ability.VIEW)
def jobs(request: HttpRequest, pk: int) -> HttpResponse:
    return _jobs_page(request, get_object_or_404(Plan, pk=pk))


@requires(Ability.VIEW)
def load(request: HttpRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    months = Months(plan)
    charts = [months.cost_chart(), *months.load_charts()]
    return render(request, "plans/load.html", _head(plan, "load") | {"charts": charts})


@requires(Ability.VIEW)
def sentences(request: HttpRequest, pk: int, tab: str) -> HttpResponse:
    """The plan's `warnings` or its `moves`."""
    plan = get_object_or_404(Plan, pk=pk)
    page = Paginator(getattr(plan, tab), PAGE_ROWS).get_page(request.GET.get("page"))
    return render(request, "plans/sentences.html", _head(plan, tab) | {"page": page})


@requires(Ability.VIEW)
def compare(request: HttpRequest) -> HttpResponse:
    form = ComparisonForm(request.GET or None)
    context: dict[str, Any] = {"title": _("Compare plans"), "form": form}
    if form.is_valid():
        old, new = form.cleaned_data["old"], form.cleaned_data["new"]
        keys = changed_keys(old, new, dates_of(new))
        page = Paginator(keys, PAGE_ROWS).get_page(request.GET.get("page"))
        context |= {"old": old, "new": new, "figures": _figures(old, new), "page": page}
        shown = new.jobs.filter(key__in=list(page)).select_related("asset")
        context["rows"] = differences(old, list(page), shown)
    return render(request, "plans/compare.html", context)


def _jobs_page(request: HttpRequest, plan: Plan) -> HttpResponse:
    filters = JobFilters(request.GET, plan.jobs.select_related("asset", "stop__asset"))
    drawn = filters.is_valid() and "export" not in request.GET
    return list_page(
        request,
        JobTable,
        filters,
        template="plans/jobs.html",
        gantt=gantt(plan, filters.qs) if drawn else None,
        layout="layout/list.html",
        first_warnings=plan.warnings[:FIRST_WARNINGS],
        **_head(plan, "jobs"),
    )


def _head(plan: Plan, tab: str) -> dict[str, Any]:
    latest = latest_plan()
    return {
        "title": str(plan),
        "plan": plan,
        "tab": tab,
        "is_current": plan == current_plan(),
        "counts": _counts(plan),
        "assumptions": Assumptions.from_json(plan.assumptions).in_words(),
        "outdated": plan.status != Plan.Status.SUPERSEDED and plan.fingerprint != fingerprint(),
        "newer": latest if latest and latest.pk > plan.pk and not plan.what_if else None,
    }


def _counts(plan: Plan) -> dict[str, int]:
    return {
        "jobs": plan.jobs.count(),
        "late": plan.jobs.filter(LATE).count(),
        "stops": plan.stops.filter(planned=False).count(),
    }


def _figures(old: Plan, new: Plan) -> list[list[str]]:
    money = {
        "job_cost": _("Cost of jobs"),
        "stop_cost": _("Cost of stops"),
        "failure_cost": _("Expected failures"),
        "cost": _("Expected cost"),
        "life_cost": _("Life used up by the end"),
        "full_cost": _("Cost with the life used up"),
    }
    counted = {"jobs": _("Jobs"), "stops": _("Added stops"), "late": _("Late jobs")}
    before, after = _counts(old), _counts(new)
    rows = [_row(t, getattr(old, n), getattr(new, n), wording.money) for n, t in money.items()]
    return rows + [_row(t, before[n], after[n], wording.number) for n, t in counted.items()]


def _row(title: str, old: float, new: float, in_words: Callable[[float], str]) -> list[str]:
    change = round(new - old)
    sign = "+" if change > 0 else "−"
    return [title, in_words(old), in_words(new), sign + in_words(abs(change)) if change else ""]
