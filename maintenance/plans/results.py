"""A plan as plain data and as sheets, with the same names everywhere."""

from typing import Any

from django.db.models import F, QuerySet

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


def _rows(records: QuerySet[Any], names: tuple[str, ...]) -> list[dict[str, Any]]:
    return [
        {name: record.code if name == "asset" else getattr(record, name) for name in names}
        for record in records.annotate(code=F("asset__code"))
    ]
