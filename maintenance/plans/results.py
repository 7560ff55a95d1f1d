"""A plan as plain data and as sheets."""

from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from equipment.sheets.writing import Sheet
from maintenance.plans.models import Plan

JOB_FIELDS = (
    "asset", "action", "date", "latest_date", "strategy", "reason", "cost", "hours", "trade",
    "late", "late_cause", "pinned", "key",
)  # fmt: skip
STOP_FIELDS = ("asset", "date", "cost", "end", "planned", "name", "category")
COST_FIELDS = ("cost", "job_cost", "stop_cost", "failure_cost", "life_cost", "gap")


def as_data(plan: Plan) -> dict[str, Any]:
    names = ("id", "as_of", "horizon_days", "step_days", *COST_FIELDS, "warnings")
    return {name: getattr(plan, name) for name in names} | {
        "stops": stops_of(plan),
        "jobs": jobs_of(plan),
    }


def stops_of(plan: Plan) -> list[dict[str, Any]]:
    return _rows(plan.stops.all(), STOP_FIELDS)


def jobs_of(plan: Plan) -> list[dict[str, Any]]:
    return _rows(plan.jobs.all(), JOB_FIELDS)


def as_sheets(data: dict[str, Any]) -> list[Sheet]:
    """Of `as_data`: the jobs, the stops and the warnings."""
    return [
        Sheet("jobs", JOB_FIELDS, [list(job.values()) for job in data["jobs"]]),
        Sheet("stops", STOP_FIELDS, [list(stop.values()) for stop in data["stops"]]),
        Sheet("warnings", ["warning"], [[warning] for warning in data["warnings"]]),
    ]


def as_readable_sheets(plan: Plan) -> list[Sheet]:
    """The same for a person: titles and choices are in the reader's language."""
    jobs = plan.jobs.select_related("asset")
    stops = plan.stops.select_related("asset")
    return [
        Sheet(
            _("Jobs"),
            [
                _("Asset"), _("Job"), _("Date"), _("Latest date"), _("Name"), _("Strategy"),
                _("Reason"), _("Cost"), _("Hours"), _("Trade"), _("Late"),
            ],
            (
                [
                    job.asset.code, job.title, job.date, job.latest_date, job.asset.name,
                    job.get_strategy_display(), job.reason, job.cost, job.hours, job.trade,
                    job.get_late_cause_display(),
                ]
                for job in jobs
            ),
        ),
        Sheet(
            _("Stops"),
            [_("Asset"), _("Date"), _("Cost"), _("Name")],
            ([stop.asset.code, stop.date, stop.cost, stop.name] for stop in stops),
        ),
        Sheet(_("Warnings"), [_("Warnings")], ([warning] for warning in plan.warnings)),
    ]  # fmt: skip


def _rows(records: QuerySet[Any], names: tuple[str, ...]) -> list[dict[str, Any]]:
    return [
        {name: record.code if name == "asset" else getattr(record, name) for name in names}
        for record in records.annotate(code=F("asset__code")).iterator()
    ]
