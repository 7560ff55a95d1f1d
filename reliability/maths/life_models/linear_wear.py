"""Wear towards a limit, narrowed by the part's own readings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from equipment.phrases import Phrase
from reliability.maths import wear
from reliability.maths.arrays import FloatArray, IntArray
from reliability.maths.histories import History, Series
from reliability.maths.life_models.base import Design, Findings, Group, LifeModel, Part
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import WearPart

_ASSUMED = Phrase(
    "The scatter of the wear rate or of the readings is not given, so it is assumed. "
    "Give rate_sd and measurement_sd."
)


@dataclass(frozen=True, slots=True, eq=False)
class Path:
    """The readings at one point in one life."""

    start: date
    point: str
    series: Series
    ages: FloatArray


def paths(history: History, parameters: WearPart) -> list[Path]:
    """Its readings, split at the renewals. Those from before any known start are left out."""
    starts = history.starts
    if history.clock is None or not starts:
        return []
    found = []
    for point, whole in sorted(history.readings.get(parameters.followed, {}).items()):
        for start, series in _by_life(whole, starts, history, parameters):
            ages = history.clock.at(series.days) - history.clock.on(start.toordinal())
            found.append(Path(start, point, series, ages))
    return found


def _by_life(
    series: Series, starts: list[date], history: History, parameters: WearPart
) -> list[tuple[date, Series]]:
    if series.days[0] > starts[-1].toordinal():
        return [(starts[-1], series)]
    lives = _lives(series, np.array([day.toordinal() for day in starts]), history, parameters)
    return [(starts[life], series[lives == life]) for life in sorted(set(lives.tolist()) - {-1})]


def _lives(series: Series, starts: IntArray, history: History, parameters: WearPart) -> IntArray:
    """Each reading's life. On a renewal day, a worn value is the old part's."""
    lives = np.searchsorted(starts, series.days, side="right") - 1
    on_start = (series.days == starts[lives]) & (lives >= 0)
    if not on_start.any():
        return lives
    worn = _worn(series.values, parameters)
    for life in set(lives[on_start].tolist()):
        day = np.flatnonzero(series.days == starts[life])
        if life or date.fromordinal(starts[life]) in history.renewals:
            most = worn[max(day[0] - 1, 0) : day[-1] + 1].max()
            as_new = max(_as_good_as_new(parameters), min(most, _allowance(parameters)) / 2)
            lives[day[worn[day] >= as_new]] = life - 1
    return lives


def _worn(values: FloatArray, parameters: WearPart) -> FloatArray:
    return (values - parameters.initial_mean) * (-1 if parameters.falling else 1)


def _allowance(parameters: WearPart) -> float:
    return abs(parameters.limit - parameters.initial_mean)


def _as_good_as_new(parameters: WearPart) -> float:
    """The most wear that a new part could show."""
    scatter = math.hypot(parameters.initial_sd, parameters.measurement_sd or 0)
    return min(max(3 * scatter, _allowance(parameters) / 10), _allowance(parameters) / 2)


def as_readings(measured: Sequence[Sequence[Path]]) -> Readings:
    """From the paths of one life for each part."""
    flat = [(k, point, path) for k, own in enumerate(measured) for point, path in enumerate(own)]
    sizes = [len(path.ages) for _, _, path in flat]
    return Readings.of(
        len(measured),
        np.repeat([part for part, _, _ in flat], sizes),
        np.concatenate([[], *(path.ages for _, _, path in flat)]),
        np.concatenate([[], *(path.series.values for _, _, path in flat)]),
        np.repeat([point for _, point, _ in flat], sizes),
    )


def forecast(parts: Sequence[Design], measured: Sequence[Sequence[Path]]) -> wear.Forecast:
    """Surprises come in the order of the paths."""
    return wear.forecast(
        [part.prior or part.parameters for part in parts],
        [part.parameters.limit for part in parts],
        as_readings(measured),
        [part.parameters.sudden_rate for part in parts],
    )


def _new(parts: Sequence[Design]) -> wear.Wear:
    return forecast(parts, [[] for _ in parts]).life


def _in_service(parts: Sequence[Part]) -> list[Group]:
    present: list[list[Path]] = []
    earlier: list[tuple[int, Path]] = []
    for place, part in enumerate(parts):
        own = paths(part.history, part.parameters)
        present.append([path for path in own if path.start == part.started])
        earlier.extend((place, path) for path in own if path.start != part.started)
    result = forecast(parts, present)
    findings = [
        _findings(*each)
        for each in zip(parts, present, result.reached, result.assumed, strict=True)
    ]
    now = [(place, path) for place, own in enumerate(present) for path in own]
    for place, pk, doubt in _doubts(parts, now, result.surprise):
        findings[place].doubts[pk] = doubt
    for found in findings:
        found.notes.extend(list(found.doubts.values())[-3:])
    if earlier:
        past = forecast([parts[place] for place, _ in earlier], [[path] for _, path in earlier])
        for place, pk, doubt in _doubts(parts, earlier, past.surprise):
            findings[place].doubts[pk] = doubt
    return [Group(parts, result.life, findings)]


def _findings(part: Part, present: list[Path], reached: bool, assumed: bool) -> Findings:
    found = Findings(by_readings=bool(present))
    if present:
        found.last_reading = date.fromordinal(int(max(path.series.days[-1] for path in present)))
    elif part.history.readings and part.parameters.followed not in part.history.readings:
        found.notes.append(
            Phrase("It follows readings of “{name}”, and has none.", name=part.parameters.followed)
        )
    elif part.history.readings and not part.history.renewals:
        found.notes.append(
            Phrase("Its readings are from before it was installed, and are not used.")
        )
    if reached:
        limit = part.parameters.limit
        for path in present:
            past = _worn(path.series.values, part.parameters) >= _allowance(part.parameters)
            found.reach_limit(*(date.fromordinal(int(day)) for day in path.series.days[past]))
        found.notes.append(Phrase("A reading has reached the limit of {limit}.", limit=limit))
    if assumed:
        found.notes.append(_ASSUMED)
    return found


def _doubts(
    parts: Sequence[Part], measured: list[tuple[int, Path]], surprise: FloatArray
) -> Iterator[tuple[int, int, Phrase]]:
    """(part's place, reading's id, why) for the readings far from what was foretold."""
    ends = np.cumsum([len(path.ages) for _, path in measured])
    unlikely = np.abs(surprise) > wear.UNLIKELY
    for row in np.unique(np.searchsorted(ends, np.flatnonzero(unlikely), side="right")):
        place, path = measured[row]
        own = surprise[ends[row] - len(path.ages) : ends[row]]
        outside = np.abs(own) > wear.UNLIKELY
        # A wrong reading misleads the next forecasts, so only the first of a run is flagged.
        for k in np.flatnonzero(outside).tolist():
            renewed = own[k] < 0 and _looks_renewed(path, k, own, parts[place].parameters)
            if renewed or not (k and outside[k - 1]):
                yield place, int(path.series.ids[k]), _why(path, k, own[k], renewed=renewed)


def _looks_renewed(path: Path, k: int, surprise: FloatArray, parameters: WearPart) -> bool:
    if k == 0 or surprise[k - 1] > wear.UNLIKELY:
        return False
    before, now = _worn(path.series.values[k - 1 : k + 1], parameters)
    return bool(before > _allowance(parameters) / 10 and now < before / 2)


def _why(path: Path, k: int, surprise: float, *, renewed: bool) -> Phrase:
    words = {
        "value": float(path.series.values[k]),
        "day": date.fromordinal(int(path.series.days[k])),
    }
    if renewed:
        return Phrase(
            "The reading of {value} on {day} is far less worn than the one before. If the part "
            "was renewed, record that; if the reading is wrong, void it.",
            **words,
        )
    if surprise > 0:
        return Phrase(
            "The reading of {value} on {day} is far more worn than forecast. Measure again, and "
            "void it if it is wrong.",
            **words,
        )
    return Phrase(
        "The reading of {value} on {day} is far less worn than forecast. Measure again, and "
        "void it if it is wrong.",
        **words,
    )


MODEL = LifeModel(Phrase("Linear wear"), WearPart, _new, _in_service)
