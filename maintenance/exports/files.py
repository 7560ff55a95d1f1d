"""Every file that a plan gives, by the arguments of its address."""

from collections.abc import Callable
from typing import Any

from equipment.models import Asset
from equipment.sheets import writing
from maintenance.exports import schedules
from maintenance.exports.documents import Document
from maintenance.exports.ical import to_ical
from maintenance.exports.pdf import to_pdf
from maintenance.exports.purchases import order_list
from maintenance.exports.xlsx import to_xlsx
from maintenance.plans import results
from maintenance.plans.models import Plan

WRITERS: dict[str, Callable[[Document], bytes]] = {"pdf": to_pdf, "xlsx": to_xlsx}


def plan_file(plan: Plan, kind: str, extension: str, **choice: Any) -> tuple[bytes, str]:
    """The content and the file's name."""
    if kind == "calendar":
        return to_ical(plan), "schedule.ics"
    if kind == "workbook":
        return writing.to_xlsx(*results.as_readable_sheets(plan)), f"plan-{plan.pk}.xlsx"
    if kind == "year":
        under = Asset.objects.filter(pk=choice["under"]).first() if choice["under"] else None
        document = schedules.yearly_schedule(plan, choice["year"], under)
        name = f"schedule-{choice['year']}"
    elif kind == "stop":
        stop = plan.stops.get(pk=choice["stop"])
        document, name = schedules.stop_job_list(stop), f"stop-{stop.asset.code}-{stop.date}"
    else:
        document, name = order_list(plan), "spares-to-order"
    return WRITERS[extension](document), f"{name}.{extension}"
