"""A zone of a blast furnace shell: fatigue under its dead coolers, until a crack is found."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from equipment.phrases import Phrase
from reliability.maths import shell
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.crack_records import open_crack
from reliability.maths.distributions import Life, Lognormal
from reliability.maths.histories import History
from reliability.maths.life_models.base import Design, Findings, Group, LifeModel, Missing, Part
from reliability.maths.life_models.shell_damage import crack_life, read_hardness
from reliability.maths.life_models.shell_zone import ShellZone, units_per_month

DEAD_COOLERS = "dead_coolers"


@dataclass(frozen=True, eq=False)
class _Spells(Life):
    """A lognormal life whose load changes at the ages `start`. Spells run along the first axis.

    In each spell the zone goes on from the `equivalent` age, at which that load gives the same P.
    """

    start: FloatArray
    equivalent: FloatArray
    shape: FloatArray
    scale: FloatArray

    @classmethod
    def of(cls, zones: Sequence[tuple[FloatArray, Lognormal]]) -> Self:
        """From each zone's starts, the first of them 0, and its life under each spell's load."""
        table = np.ones((4, max(len(starts) for starts, _ in zones), len(zones)))
        table[0] = np.inf
        for zone, (starts, lives) in enumerate(zones):
            equivalent = np.zeros(len(starts))
            for k in range(1, len(starts)):
                used = (equivalent[k - 1] + starts[k] - starts[k - 1]) / lives.scale[k - 1]
                equivalent[k] = lives.scale[k] * used ** (lives.shape[k] / lives.shape[k - 1])
            table[:, : len(starts), zone] = starts, equivalent, lives.shape, lives.scale
        return cls(*table)

    def reliability(self, age: ArrayLike) -> FloatArray:
        ages = np.clip(floats(age), 0, np.finfo(float).max)
        start, equivalent, shape, scale = self._spell(self.start <= ages[..., None, :])
        return Lognormal(shape, scale).reliability(ages - start + equivalent)

    def life(self, level: ArrayLike) -> FloatArray:
        levels = floats(level)
        with np.errstate(divide="ignore"):
            at_start = scipy.special.ndtr(-np.log(self.equivalent / self.scale) / self.shape)
        begun = np.isfinite(self.start) & (at_start >= levels[..., None, :])
        start, equivalent, shape, scale = self._spell(begun)
        return Lognormal(shape, scale).life(levels) - equivalent + start

    def _spell(self, begun: np.ndarray) -> list[FloatArray]:
        last, zones = begun.sum(axis=-2) - 1, np.arange(len(self))
        return [
            column[last, zones] for column in (self.start, self.equivalent, self.shape, self.scale)
        ]


def _new(zones: Sequence[Design]) -> Lognormal:
    months = shell.first_crack([zone.parameters for zone in zones]).months()
    return Lognormal.of(months.shape, months.scale * floats([units_per_month(z) for z in zones]))


def _in_service(zones: Sequence[Part]) -> list[Group]:
    groups, sound, findings, spells = [], [], [], []
    for zone in zones:
        found = Findings()
        toughness = read_hardness(zone, found)
        if crack := open_crack(zone.history):
            groups.append(Group([zone], crack_life(zone, crack, toughness, found), [found]))
        else:
            sound.append(zone)
            findings.append(found)
            spells.append(_spells(zone, found))
    return [*groups, Group(sound, _Spells.of(spells), findings)] if sound else groups


def _spells(zone: Part, found: Findings) -> tuple[FloatArray, Lognormal]:
    counts = dead_counts(zone.history)
    first = zone.started.toordinal()
    spells = {first: 0} | {max(day, first): dead for day, dead in counts}
    if counts:
        counted = date.fromordinal(counts[-1][0])
        found.last_reading = max(counted, found.last_reading or counted)
        found.notes.extend(_cooler_notes(zone, counts[-1][1], counted, any(spells.values())))
    starts = zone.clock.at(list(spells))
    return starts - starts[0], _lives_by_count(zone, list(spells.values()))


def dead_counts(history: History) -> list[tuple[int, int]]:
    """(day, count) in order. Points add up, each holding until it is counted again.

    A count with no point is the whole zone's: it ends the points' earlier counts, and later ones
    can only raise it.
    """
    rows = [
        (int(day), point, int(dead))
        for point, series in history.readings.get(DEAD_COOLERS, {}).items()
        for day, dead in zip(series.days.tolist(), series.values.tolist(), strict=True)
    ]
    counts: dict[int, int] = {}
    by_point: dict[str, int] = {}
    whole = 0
    for day, point, dead in sorted(rows, key=lambda row: row[:2]):
        if point:
            by_point[point] = dead
        else:
            whole, by_point = dead, {}
        counts[day] = max(whole, sum(by_point.values()))
    return list(counts.items())


def _lives_by_count(zone: Part, counts: list[int]) -> Lognormal:
    parameters: ShellZone = zone.parameters
    coolers = parameters.coolers or 1
    dead = np.minimum(counts, coolers)
    shares = shell.overload_share(parameters.overload_share, np.arange(dead.max() + 1), coolers)
    months = shell.first_crack([parameters], shares[:, None]).months()
    # With a wide scatter, the formulas can guarantee more at a higher share. Such a count takes
    # the life of the worst count below it, so that a dead cooler never lengthens the life.
    guaranteed = months.life(zone.level)[:, 0]
    worst = guaranteed <= np.minimum.accumulate(guaranteed)
    rows = np.maximum.accumulate(np.where(worst, np.arange(len(worst)), 0))[dead]
    return Lognormal.of(months.shape[rows, 0], months.scale[rows, 0] * units_per_month(zone))


def _cooler_notes(zone: Part, dead: int, counted: date, any_dead: bool) -> list[Phrase]:
    coolers = zone.parameters.coolers
    if coolers is None:
        if any_dead:
            raise Missing("Dead coolers were counted. Give the zone's number of them as “coolers”.")
        return []
    notes = []
    if dead > coolers:
        notes.append(
            Phrase(
                "{dead} dead coolers were counted, but the zone has {coolers}.",
                dead=dead,
                coolers=coolers,
            )
        )
    elif dead / coolers > shell.DEAD_COOLERS_WARNING:
        notes.append(
            Phrase(
                "Over 10 % of the coolers are dead: {dead} of {coolers}.",
                dead=dead,
                coolers=coolers,
            )
        )
    if dead and counted < zone.started:
        notes.append(Phrase("The dead coolers were last counted before the renewal. Count again."))
    return notes


MODEL = LifeModel(Phrase("Furnace shell fatigue"), ShellZone, _new, _in_service)
