"""The dates that replanning keeps: people's pins, and approved work that is near or under way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from equipment.phrases import Phrase
from maintenance.orders.issuing import closed_keys, held_dates
from maintenance.planning.needs import Need, Pin, Watch
from maintenance.planning.timeline import Timeline
from maintenance.plans.keys import INSPECTION, RENEWAL, REPAIR, Counts, Key
from maintenance.plans.models import Plan
from reliability.assessments.results import Forecast

NEAR_DAYS = 14

_Parts = Mapping[int, tuple[Forecast, Need]]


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
    parts: Iterable[tuple[Forecast, Need]],
    counts: Counts,
    pins: Mapping[str, date],
    timeline: Timeline,
) -> list[Phrase]:
    """Returns warnings about the dates that people set, and that lie outside the plan."""
    by_id = {need.id: (forecast, need) for forecast, need in parts}
    held = held_dates()
    for approved in Plan.objects.filter(
        status=Plan.Status.APPROVED, as_of__lte=timeline.first
    ).only("as_of"):
        _keep_approved(approved, held, by_id, counts, timeline)
    for key, when in pins.items():
        if slot := _slot(key, by_id, counts):
            slot.pin(Pin(timeline.day_of(when)))
    ahead = {key: when for key, when in held.items() if when >= timeline.first}
    return [
        Phrase(
            "{code}: its job was set for {day}, which is outside this plan. That date is not kept.",
            code=slot.need.code,
            day=when,
        )
        for key, when in sorted((ahead | dict(pins)).items())
        if not 0 <= timeline.day_of(when) < timeline.days and (slot := _slot(key, by_id, counts))
    ]


def _keep_approved(
    approved: Plan, held: Mapping[str, date], parts: _Parts, counts: Counts, timeline: Timeline
) -> None:
    closed = closed_keys(approved)
    for job in approved.jobs.values_list("key", "date", "latest_date", "stop__planned", named=True):
        if (slot := _slot(job.key, parts, counts)) is None:
            continue
        if slot.holder is slot.need and slot.place == 0:
            # Its spare was ordered when the plan was approved.
            slot.need.ready = min(slot.need.ready, max(timeline.day_of(job.date), 0))
        day = timeline.day_of(held.get(job.key, job.date))
        if day >= NEAR_DAYS and job.key not in held:
            continue
        stop_has_gone = job.stop__planned and not slot.holder.work.unit.planned_on(day)
        renewed = max(parts[slot.need.id][0].renewals, default=date.min) >= approved.as_of
        part_has_gone = renewed and slot.holder is slot.need.watch
        if job.key in held or not (stop_has_gone or part_has_gone or job.key in closed):
            due = timeline.day_of(job.latest_date) if job.latest_date else None
            slot.pin(Pin(day, kept=True, due=due))


def _slot(text: str, parts: _Parts, counts: Counts) -> _Slot | None:
    """None for a job that is done, or whose part needs no such job."""
    key = Key.parse(text)
    if key.asset_id not in parts:
        return None
    need = parts[key.asset_id][1]
    place = key.number - counts[key.asset_id, key.series] - 1
    holders: dict[str, Need | Watch | None]
    holders = {RENEWAL: need, INSPECTION: need.watch, REPAIR: need.crack}
    holder = holders[key.series]
    return _Slot(need, holder, place) if holder and place >= 0 else None
