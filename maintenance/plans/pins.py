"""The dates that replanning keeps: people's pins, and approved work that is near or under way."""

from collections.abc import Iterable, Mapping
from datetime import date

from maintenance.orders.issuing import held_dates
from maintenance.planning.needs import Need, Pin, Unit
from maintenance.planning.timeline import Timeline
from maintenance.plans.keys import INSPECTION, RENEWAL, REPAIR, Key, recorded
from maintenance.plans.models import Job, Plan
from reliability.assessments.results import Forecast

NEAR_DAYS = 14


def pins_of(plan: Plan | None) -> dict[str, date]:
    return dict(plan.jobs.filter(pinned=True).values_list("key", "date")) if plan else {}


def apply_pins(
    parts: Iterable[tuple[Forecast, Need]], pins: Mapping[str, date], timeline: Timeline
) -> None:
    by_id = {need.id: (forecast, need) for forecast, need in parts}

    def locate(text: str) -> tuple[Need, dict[int, Pin], int, Unit] | None:
        key = Key.parse(text)
        if key.asset_id not in by_id:
            return None
        forecast, need = by_id[key.asset_id]
        place = key.number - recorded(forecast.history, key.series) - 1
        holder = {RENEWAL: need, INSPECTION: need.watch, REPAIR: need.crack}[key.series]
        return (need, holder.pins, place, holder.work.unit) if holder and place >= 0 else None

    def keep(text: str, pin: Pin) -> None:
        if (found := locate(text)) and 0 <= pin.day < found[0].end:
            found[1][found[2]] = pin

    held = held_dates()
    approved = Job.objects.filter(
        plan__status=Plan.Status.APPROVED, plan__as_of__lte=timeline.first
    )
    for key, when, latest, planned in approved.values_list(
        "key", "date", "latest_date", "stop__planned"
    ):
        if not (found := locate(key)):
            continue
        need, _, place, unit = found
        day, due = timeline.day_of(held.get(key, when)), latest and timeline.day_of(latest)
        if place == 0 and Key.parse(key).series == RENEWAL:
            # Its spare was ordered when the plan was approved.
            need.ready = min(need.ready, max(timeline.day_of(when), 0))
        stop_has_gone = planned and not unit.planned_on(day)
        if key in held or (day < NEAR_DAYS and not stop_has_gone):
            keep(key, Pin(day, kept=True, due=due))
    for key, when in pins.items():
        keep(key, Pin(timeline.day_of(when)))
