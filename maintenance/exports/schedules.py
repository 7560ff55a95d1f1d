"""A plan as documents: the year by equipment and month, and a stop's job list."""

from collections import defaultdict
from itertools import groupby
from typing import Any

from django.conf import settings
from django.utils import dates, timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from equipment import tree, wording
from equipment.models import Asset
from maintenance.exports.documents import Column, Document, Heading
from maintenance.plans.models import Action, Job, Plan, PlanStop

_MARKS = {
    Action.REPLACE: pgettext_lazy("short mark for replace", "R"),
    Action.RESTORE: pgettext_lazy("short mark for restore", "Rs"),
    Action.SERVICE: pgettext_lazy("short mark for service", "S"),
    Action.INSPECT: pgettext_lazy("short mark for inspect", "In"),
}


def yearly_schedule(plan: Plan, year: int, under: Asset | None = None) -> Document:
    jobs = plan.jobs.filter(date__year=year).select_related("asset__parent").defer("reasons")
    if under:
        jobs = jobs.filter(tree.under(under))
    stops = plan.stops.filter(pk__in=jobs.values("stop"))
    ordered = list(jobs.order_by("asset__parent__code", "asset__code", "date"))
    rows: list[Any] = []
    for machine, its_jobs in groupby(ordered, lambda job: job.asset.parent):
        rows.append(Heading(str(machine) if machine else _("Separate equipment")))
        rows += [_year_row(a, list(own)) for a, own in groupby(its_jobs, lambda job: job.asset)]
    key = "; ".join(f"{mark} – {action.label.lower()}" for action, mark in _MARKS.items())
    return Document(
        _("Maintenance and repair schedule for %(year)s") % {"year": year},
        [*([str(under)] if under else []), *about(plan)],
        [
            Column(_("Code"), 22),
            Column(_("Name"), 30),
            *(Column(str(month).title(), 9) for month in dates.MONTHS_3.values()),
            *_amount_columns(),
        ],
        rows,
        [_("Total"), *[None] * 13, *_amounts(ordered)],
        [
            key,
            _("Numbers are days of the month. * needs a stop; ! is later than the part's limit."),
            _("Stops cost %(cost)s besides.") % {"cost": wording.money(sum(s.cost for s in stops))},
        ],
    )


def stop_job_list(stop: PlanStop) -> Document:
    """A stop of the register has one list, though its jobs may fall on several of its days."""
    same = stop.plan.stops.filter(asset=stop.asset_id, end=stop.end, planned=stop.planned)
    found = Job.objects.filter(stop__in=same).select_related("asset")
    jobs = list(found.order_by("date", "asset__code"))
    first = min((job.date for job in jobs), default=stop.date)
    days = dict.fromkeys(map(wording.day, (first, stop.end)))
    return Document(
        _("Job list for the stop of %(asset)s") % {"asset": stop.asset},
        [" · ".join(filter(None, [" – ".join(days), stop.name])), *about(stop.plan)],
        [
            Column(_("Date"), 12),
            Column(_("Code"), 22),
            Column(_("Name"), 26),
            Column(_("Job"), 12),
            Column(_("Trade"), 12),
            Column(_("Reason"), 60),
            *_amount_columns(),
            Column(_("Done, signature"), 14),
        ],
        [
            [
                job.date,
                job.asset.code,
                job.asset.name,
                job.title,
                job.trade,
                job.reason,
                *_amounts([job]),
                None,
            ]
            for job in jobs
        ],
        [_("Total"), *[None] * 5, *_amounts(jobs), None],
    )


def about(plan: Plan) -> list[str]:
    """Which plan a paper comes from, so that a draft is not signed for the approved one."""
    status = _("What-if") if plan.what_if else plan.get_status_display()
    lines = [f"{plan} · {status} · {wording.day(plan.as_of)} – {wording.day(plan.last_day)}"]
    if plan.approved:
        day = wording.day(timezone.localdate(plan.approved))
        lines.append(
            " · ".join(filter(None, [_("Approved on %(day)s") % {"day": day}, plan.approved_by]))
        )
    if settings.DEMO:
        lines.append(_("Example plant: the figures are made up."))
    return lines


def _year_row(asset: Asset, jobs: list[Job]) -> list[Any]:
    months: list[dict[str, list[str]]] = [defaultdict(list) for _month in range(12)]
    for job in jobs:
        day = f"{job.date.day}{'*' if job.stop_id else ''}{'!' if job.late else ''}"
        months[job.date.month - 1][job.action].append(day)
    cells = [
        "\n".join(f"{_MARKS[Action(action)]} {', '.join(days)}" for action, days in month.items())
        for month in months
    ]
    return [asset.code, asset.name, *cells, *_amounts(jobs)]


def _amount_columns() -> list[Column]:
    cost = _("Cost, %(currency)s") % {"currency": wording.currency()}
    return [Column(_("Hours"), 8, is_number=True), Column(cost, 13, is_number=True)]


def _amounts(jobs: list[Job]) -> list[float]:
    return [round(sum(getattr(job, name) for job in jobs), 2) for name in ("hours", "cost")]
