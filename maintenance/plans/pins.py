"""The dates that replanning keeps: people's pins, and approved work that is near or under way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from maintenance.orders.issuing import held_dates
from maintenance.planning.needs import Need, Pin, Watch
from maintenance.planning.timeline import Timeline
from maintenance.plans.keys import INSPECTION, RENEWAL, REPAIR, Key, recorded
from maintenance.plans.models import Job, Plan
from reliability.assessments.results import Forecast

NEAR_DAYS = 14


def pins_of(plan: Plan | None) -> dict[str, date]:
    return dict(plan.jobs.filter(pinned=True).values_list("key", "date")) if plan else {}


@dataclass(frozen=True, slots=True)
class _Slot:
    """Where a job's pin goes."""

    need: Need
    holder: Need | Watch
    place: int

    def pin(self, pin: Pin) -> None:
        if 0 <= pin.day < self.need.end:
            self.holder.pins[self.place] = pin


def apply_pins(
    parts: Iterable[tuple[Forecast, Need]], pins: Mapping[str, date], timeline: Timeline
) -> None:
    by_id = {need.id: (forecast, need) for forecast, need in parts}
    held = held_dates()
    approved = Plan.objects.filter(status=Plan.Status.APPROVED, as_of__lte=timeline.first)
    jobs = Job.objects.filter(plan__in=approved)
    for job in jobs.values_list("key", "date", "latest_date", "stop__planned", named=True):
        if (slot := _slot(job.key, by_id)) is None:
            continue
        if slot.holder is slot.need and slot.place == 0:
            # Its spare was ordered when the plan was approved.
            slot.need.ready = min(slot.need.ready, max(timeline.day_of(job.date), 0))
        day = timeline.day_of(held.get(job.key, job.date))
        stop_has_gone = job.stop__planned and not slot.holder.work.unit.planned_on(day)
        if job.key in held or (day < NEAR_DAYS and not stop_has_gone):
            due = timeline.day_of(job.latest_date) if job.latest_date else None
            slot.pin(Pin(day, kept=True, due=due))
    for key, when in pins.items():
        if slot := _slot(key, by_id):
            slot.pin(Pin(timeline.day_of(when)))


def _slot(text: str, parts: Mapping[int, tuple[Forecast, Need]]) -> _Slot | None:
    """None for a job that is done, or whose part needs no such job."""
    key = Key.parse(text)
    if key.asset_id not in parts:
        return None
    forecast, need = parts[key.asset_id]
    place = key.number - recorded(forecast.history, key.series) - 1
    holders: dict[str, Need | Watch | None]
    holders = {RENEWAL: need, INSPECTION: need.watch, REPAIR: need.crack}
    holder = holders[key.series]
    return _Slot(need, holder, place) if holder and place >= 0 else None
