"""A part's state and deadlines, once its guaranteed life is known."""

import math
from datetime import date

from equipment.phrases import Phrase
from reliability.assessments.results import Crack, Forecast
from reliability.maths import cycles, safety
from reliability.maths.crack_records import OpenCrack, unchecked_repair
from reliability.maths.life_models.base import Findings


def conclude(forecast: Forecast, found: Findings, crack: OpenCrack | None) -> None:
    forecast.notes[:0] = found.notes
    forecast.by_readings, forecast.doubts = found.by_readings, found.doubts
    forecast.last_reading = found.last_reading or forecast.last_reading
    if found.limit_reached:
        _end_guarantee(forecast, found.limit_reached)
    if crack:
        _schedule_crack(forecast, crack, modelled=found.in_crack_stage)
    elif repaired := unchecked_repair(forecast.history):
        forecast.repair_check_by = check_by = cycles.due_date(repaired, 1, "months")
        note = Phrase(
            "A crack was repaired on {day}. Inspect it by {due}.", day=repaired, due=check_by
        )
        forecast.notes.insert(0, note)
    assert forecast.guaranteed_life is not None
    assert forecast.age is not None
    forecast.damage = safety.damage_of(forecast.guaranteed_life, forecast.age)
    at_limit = found.limit_reached is not None
    forecast.state = safety.state_of(forecast.damage, forecast.reliability, at_limit=at_limit)
    # A calendar month may be shorter than a twelfth of a year.
    if forecast.state == safety.SERVICEABLE and (forecast.limit_date or date.max) < forecast.as_of:
        forecast.state = safety.DUE
    forecast.notes.extend(_endless_notes(forecast))


def _end_guarantee(forecast: Forecast, day: date) -> None:
    """What was found on that day overrules any longer life."""
    age = max(float(forecast.ages(day.toordinal())[0]), 0)
    forecast.guaranteed_life = min(forecast.guaranteed_life or 0, age)
    forecast.limit_date = min(forecast.limit_date or day, day)
    forecast.extended_date = forecast.limit_date


def _schedule_crack(forecast: Forecast, crack: OpenCrack, *, modelled: bool) -> None:
    if not modelled:
        _end_guarantee(forecast, crack.found)
        forecast.crack = Crack(crack.found, None, crack.found)
        note = Phrase(
            "A crack was found on {day}, and nothing guarantees its life. Repair or replace it.",
            day=crack.found,
        )
    else:
        repair_by = forecast.limit_date
        inspect_by = repair_by and min(crack.seen + (repair_by - crack.seen) / 2, repair_by)
        forecast.crack = Crack(crack.found, inspect_by, repair_by)
        note = Phrase(
            "A crack was found on {day}. Its age and life are counted from then.", day=crack.found
        )
    forecast.notes.insert(0, note)


def _endless_notes(forecast: Forecast) -> list[Phrase]:
    if forecast.guaranteed_life == math.inf:
        level = 100 * forecast.settings.reliability
        return [
            Phrase("Its reliability never falls to {level} %, so it has no limit.", level=level)
        ]
    notes = []
    if forecast.median_life == math.inf:
        notes.append(Phrase("Its reliability never falls to 50 %, so it has no median life."))
    if forecast.limit_date is None and forecast.usage == 0:
        notes.append(Phrase("Its meter stands still, so it has no limit date."))
    elif forecast.limit_date is None:
        notes.append(Phrase("Its limit date is beyond the year 9999."))
    return notes
