"""From parts' histories to their lives, safety indices and states. It queries nothing."""

import logging
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from equipment.models.register import Cycle
from equipment.phrases import Phrase, Refusal
from equipment.terms import DAYS_PER_UNIT
from reliability.assessments.conclusions import conclude
from reliability.assessments.models import Basis
from reliability.assessments.results import Forecast
from reliability.maths import cycles
from reliability.maths.arrays import floats
from reliability.maths.crack_records import OpenCrack, open_crack
from reliability.maths.derived_lives import Scaled, Survived
from reliability.maths.distributions import Life
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.life_models.base import Findings, Group, LifeModel, Missing, Part

logger = logging.getLogger(__name__)

_EXTENSION = 1.1
_NO_ANSWER = Phrase("Its parameters and readings give no life. Check their values and units.")


def work_out(blanks: Sequence[Forecast]) -> None:
    """Fills in forecasts that have only their asset, settings, day and history."""
    by_model: dict[str, dict[Part, Forecast]] = defaultdict(dict)
    for forecast in blanks:
        if not _set_age(forecast):
            continue
        if forecast.life_model:
            forecast.part = _as_part(forecast)
            if forecast.part:
                by_model[forecast.life_model][forecast.part] = forecast
        else:
            _by_interval(forecast)
    for name, parts in by_model.items():
        _by_model(LIFE_MODELS[name], parts)


def find_doubts(blank: Forecast) -> dict[int, Phrase]:
    """The `doubts` that `work_out` would give, without the cost of its lives."""
    part = _as_part(blank) if _set_age(blank) and blank.life_model else None
    if part is None:
        return {}
    # Whatever keeps the part from having a life must not keep its readings from being stored.
    with np.errstate(all="ignore"), suppress(ValueError, ArithmeticError):
        return LIFE_MODELS[blank.life_model].groups([part])[0].findings[0].doubts
    return {}


def _set_age(forecast: Forecast) -> bool:
    """Returns whether the part has what any forecast needs."""
    history, settings = forecast.history, forecast.settings
    modelled = bool(forecast.life_model or settings.interval)
    if not modelled:
        forecast.notes.append(
            Phrase("It has no life model and no interval. Give it a type with one.")
        )
    forecast.started = max(history.starts, default=None)
    if forecast.started is None:
        forecast.notes.append(Phrase("It has no installation date and no recorded renewal."))
    if modelled or settings.life_unit:
        forecast.notes.extend(history.clock_notes)
    if forecast.started is None or history.clock is None:
        return False
    forecast.age = history.clock.between(forecast.started, forecast.as_of)
    forecast.usage = history.clock.rate
    forecast.last_reading = history.last_meter_reading
    events = history.present_events()
    forecast.inspected = max((day for day, kind in events if kind == "inspection"), default=None)
    if settings.interval:
        forecast.interval_date = _interval_date(forecast, forecast.started, settings.interval)
    return modelled


def _interval_date(forecast: Forecast, started: date, interval: float) -> date | None:
    settings = forecast.settings
    if settings.meter:
        return forecast.date_at(interval)
    if settings.cycle != Cycle.FIXED:
        return cycles.due_date(started, interval, settings.life_unit)
    anchor = forecast.history.starts[0]
    number = cycles.next_in_cycle(anchor, started, interval, settings.life_unit)
    return cycles.due_date(anchor, interval, settings.life_unit, number)


def _by_interval(forecast: Forecast) -> None:
    settings, due = forecast.settings, forecast.interval_date
    forecast.basis, forecast.guaranteed_life = Basis.INTERVAL, settings.interval
    if due and settings.cycle == Cycle.FIXED and not settings.meter:
        forecast.guaranteed_life = float(forecast.ages(due.toordinal())[0])
    forecast.limit_date = due
    conclude(forecast, Findings(), open_crack(forecast.history))


def _as_part(forecast: Forecast) -> Part | None:
    settings, history = forecast.settings, forecast.history
    assert history.clock
    assert forecast.started
    if forecast.life_model not in LIFE_MODELS:
        forecast.error = Phrase("There is no life model “{name}”.", name=settings.life_model)
        return None
    try:
        declared = LIFE_MODELS[forecast.life_model].parameters
        parameters = forecast.fitted[1] if forecast.fitted else declared.parse(settings.parameters)
    except Refusal as refusal:
        forecast.error = _explain(refusal)
        return None
    return Part(
        parameters,
        settings.life_unit,
        settings.duty,
        forecast.prior,
        level=settings.reliability,
        history=history,
        clock=history.clock,
        started=forecast.started,
    )


def _explain(refusal: Refusal) -> Phrase:
    if not refusal.field:
        return refusal.phrase
    return Phrase("Parameter {name}: {cause}", name=refusal.field, cause=refusal.phrase)


def _by_model(model: LifeModel, forecasts: Mapping[Part, Forecast]) -> None:
    """Halves a batch that fails, until the part at fault stands alone."""
    batches = [list(forecasts)]
    while batches:
        parts = batches.pop()
        try:
            with np.errstate(all="ignore"):
                groups = [(group, model.new(group.parts)) for group in model.groups(parts)]
        except Exception as error:
            if len(parts) > 1:
                batches += [parts[: len(parts) // 2], parts[len(parts) // 2 :]]
            else:
                _give_up(forecasts[parts[0]], error)
            continue
        for group, new_lives in groups:
            with np.errstate(all="ignore"):
                _by_life([forecasts[part] for part in group.parts], group, new_lives)


def _give_up(forecast: Forecast, error: Exception) -> None:
    if isinstance(error, Missing):
        forecast.notes.append(error.phrase)
    elif isinstance(error, Refusal):
        forecast.error = _explain(error)
    else:
        logger.error("The life of %s failed", forecast.asset.code, exc_info=error)
        forecast.error = _NO_ANSWER


def _by_life(members: list[Forecast], group: Group, new_lives: Life) -> None:
    cracks = [open_crack(forecast.history) for forecast in members]
    for forecast, found, crack in zip(members, group.findings, cracks, strict=True):
        if crack and found.in_crack_stage:
            forecast.started = crack.found
            forecast.age = float(forecast.ages(forecast.as_of.toordinal())[0])
    lives = _given_events(members, group, cracks)
    levels = [forecast.settings.reliability for forecast in members]
    guaranteed, median = lives.life([levels, [0.5] * len(levels)])
    ages = floats([forecast.age or 0 for forecast in members])
    year = floats([forecast.usage or 0 for forecast in members]) * DAYS_PER_UNIT["years"]
    now, later = lives.reliability([ages, ages + year])
    chance = np.where(now > 0, np.clip(1 - later / now, 0, 1), 1)
    table = np.transpose([guaranteed, median, now, chance]).tolist()
    for position, (forecast, found, row) in enumerate(
        zip(members, group.findings, table, strict=True)
    ):
        if any(map(math.isnan, row)):
            forecast.error = _NO_ANSWER
            continue
        forecast.guaranteed_life, forecast.median_life = row[:2]
        forecast.reliability, forecast.failure_chance = row[2:]
        forecast.lives, forecast.new_lives, forecast.position = lives, new_lives, position
        before_readings = Basis.FLEET if forecast.prior or forecast.fitted else Basis.DESIGN
        forecast.basis = Basis.READINGS if found.by_readings else before_readings
        forecast.limit_date = forecast.date_at(row[0])
        forecast.extended_date = forecast.date_at(_EXTENSION * row[0])
        conclude(forecast, found, cracks[position])


def _given_events(members: list[Forecast], group: Group, cracks: list[OpenCrack | None]) -> Life:
    """A restoration shortens the life, and a clean inspection lengthens it."""
    shares, sound_at = np.ones(len(members)), np.full(len(members), np.nan)
    for place, (forecast, found) in enumerate(zip(members, group.findings, strict=True)):
        if found.by_readings or found.in_crack_stage:
            continue
        events, share = forecast.history.events, forecast.settings.restored_life_share
        if share < 1 and (forecast.started, "restoration") in events:
            shares[place] = share
            forecast.notes.append(
                Phrase(
                    "It was restored, and has {share} % of a new part's life.", share=100 * share
                )
            )
        if inspected := _last_clean_inspection(forecast, cracks[place]):
            sound_at[place] = forecast.ages(inspected.toordinal())[0]
            forecast.notes.append(
                Phrase("The life allows for the clean inspection of {day}.", day=inspected)
            )
    lives = Scaled(group.lives, shares) if (shares < 1).any() else group.lives
    return lives if np.isnan(sound_at).all() else Survived(lives, sound_at)


def _last_clean_inspection(forecast: Forecast, crack: OpenCrack | None) -> date | None:
    if crack is None:
        return forecast.inspected
    days = [day for day, kind in forecast.history.present_events() if kind == "inspection"]
    return max((day for day in days if day < crack.found), default=None)
