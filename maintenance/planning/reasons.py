"""Why a job is on its date, and what the planner must be told, in words."""

from collections.abc import Iterator, Sequence

import numpy as np

from equipment.phrases import Phrase
from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import Job, Need, Obstacle, Shortfall, Window
from maintenance.planning.timeline import Timeline

_MOST_NAMES = 3
_NEAR_MISS = 14

_CAUSES = {
    Obstacle.LEAD_TIME: Phrase("the lead time of the spare"),
    Obstacle.FORBIDDEN: Phrase("stops are forbidden"),
    Obstacle.DAY_OFF: Phrase("the crew has a day off"),
    Obstacle.CREW: Phrase("the crew has no hours left"),
    Obstacle.BUDGET: Phrase("the budget is spent"),
}


def explain(job: Job, companions: Sequence[Job], ledger: Ledger) -> Iterator[Phrase]:
    """What follows the strategy's own reason. `companions` are all the jobs of its stop."""
    timeline = ledger.timeline
    if job.due is not None and not job.hard and not job.repair:
        yield Phrase(
            "Against the risk of a failure, the job costs least around {day}.",
            day=timeline.date_of(job.due),
        )
    elif job.need.outlooks and not (job.repair or job.pin):
        yield Phrase("On this day the job costs less than the risk of a failure that it removes.")
    if job.repair:
        yield _in_capital_repair(job.repair)
    if job.late:
        yield _why_late(job, timeline)
    elif job.pin:
        kept = Phrase("It keeps the date that was agreed for it.")
        yield kept if job.pin.kept else Phrase("It is pinned to this date.")
    elif not job.repair:
        yield from _why_this_day(job, companions, timeline)
    if ledger.contracted(job.work):
        yield Phrase("It is more than the crew does in one step, so it is contracted out.")


def late_warning(job: Job, timeline: Timeline) -> Phrase:
    assert job.due is not None
    values = {
        "code": job.need.code,
        "due": timeline.date_of(job.due),
        "day": timeline.date_of(job.day),
        "cause": _late_causes(job),
    }
    if job.inspection:
        return Phrase(
            "{code}: the inspection is late. It is due on {due} and planned on {day}. "
            "Cause: {cause}.",
            **values,
        )
    return Phrase(
        "{code}: the job is late. Its limit is {due} and it is planned on {day}. Cause: {cause}.",
        **values,
    )


def shortfall_warning(shortfall: Shortfall, timeline: Timeline) -> Phrase:
    values = {
        "code": shortfall.need.code,
        "due": timeline.date_of(shortfall.due),
        "cause": [_CAUSES[obstacle] for obstacle in shortfall.obstacles]
        or Phrase("no day is left"),
    }
    if shortfall.inspection:
        return Phrase(
            "{code}: the inspection due on {due} is late, and fits nowhere in the plan. "
            "Cause: {cause}.",
            **values,
        )
    if shortfall.need.outlooks or not shortfall.need.hard:
        return Phrase(
            "{code}: a job would cost least around {due}, but fits nowhere in the plan. "
            "Cause: {cause}.",
            **values,
        )
    return Phrase(
        "{code}: the job is late. Its limit is {due} and it fits nowhere in the plan. "
        "Cause: {cause}.",
        **values,
    )


def lost_pin_warning(need: Need, day: int, timeline: Timeline) -> Phrase:
    return Phrase(
        "{code}: the pin on {day} was not kept. Stops are forbidden then, or the job is no longer "
        "needed.",
        code=need.code,
        day=timeline.date_of(day),
    )


def overruns(ledger: Ledger) -> Iterator[Phrase]:
    """Pins, capital repairs and safety inspections are planned even where they do not fit."""
    timeline = ledger.timeline
    for trade, hours in ledger.hours.items():
        for period in np.flatnonzero(hours < -1e-6):
            yield Phrase(
                "{crew} is short of {hours} h in the step from {day}, for work that cannot move.",
                crew=trade or Phrase("General crew"),
                hours=-float(hours[period]),
                day=timeline.date_of(timeline.span(int(period))[0]),
            )
    for year in np.flatnonzero(ledger.money < -1e-6):
        yield Phrase(
            "The budget of {year} is exceeded by {amount}, for work that cannot move.",
            year=str(timeline.first.year + year),
            amount=-float(ledger.money[year]),
        )


def _in_capital_repair(repair: Window) -> Phrase:
    if repair.name:
        return Phrase("The capital repair “{name}” renews it.", name=repair.name)
    return Phrase("A capital repair renews it.")


def _in_planned_stop(code: str, stop: Window, timeline: Timeline) -> Iterator[Phrase]:
    if stop.name:
        yield Phrase("{unit} stands anyway for “{name}”.", unit=code, name=stop.name)
    else:
        yield Phrase("{unit} stands anyway in a planned stop.", unit=code)
    if stop.start < stop.end:
        start, end = timeline.date_of(stop.start), timeline.date_of(stop.end)
        yield Phrase("That stop runs from {start} to {end}.", start=start, end=end)


def _why_late(job: Job, timeline: Timeline) -> Phrase:
    assert job.due is not None
    due = timeline.date_of(job.due)
    return Phrase(
        "It is late: it was due on {due}. Cause: {cause}.", due=due, cause=_late_causes(job)
    )


def _late_causes(job: Job) -> list[Phrase]:
    causes = [Phrase("it is overdue already")] if job.due is not None and job.due < 0 else []
    if job.pin and job.day > 0:
        kept = Phrase("it keeps the date that was agreed for it")
        return [*causes, kept if job.pin.kept else Phrase("it is pinned")]
    return causes + [_CAUSES[obstacle] for obstacle in job.obstacles]


def _why_this_day(job: Job, companions: Sequence[Job], timeline: Timeline) -> Iterator[Phrase]:
    unit = job.work.unit
    others = [other.need.code for other in companions[: _MOST_NAMES + 1] if other is not job]
    planned = unit.planned_on(job.day) if unit.id else None
    if job.hard and job.day == job.due:
        yield Phrase("This is the day it falls due.")
    elif job.due is not None and job.obstacles and not (planned and job.day < job.due):
        yield Phrase(
            "It cannot be on {due}: {cause}.",
            due=timeline.date_of(job.due),
            cause=[_CAUSES[obstacle] for obstacle in job.obstacles],
        )
    elif job.hard and job.due is not None:
        yield Phrase("It comes forward from {due}.", due=timeline.date_of(job.due))
    missed = [stop.start for stop in unit.planned if 0 < stop.start - job.day <= _NEAR_MISS]
    if missed and job.day == job.due and job.hard and unit.stop_cost and not planned:
        start = timeline.date_of(min(missed))
        yield Phrase("The stop planned from {start} comes too late for it.", start=start)
    if planned:
        yield from _in_planned_stop(unit.code, planned, timeline)
    elif len(companions) > _MOST_NAMES + 1:
        count = len(companions) - 1
        yield Phrase(
            "It shares a stop of {unit}. Other jobs: {count}.", unit=unit.code, count=count
        )
    elif others:
        yield Phrase("It shares a stop of {unit} with {others}.", unit=unit.code, others=others)
