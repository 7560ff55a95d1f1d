"""A sliding bearing that fails when enough sections of its lining have cracked."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, gettext_noop
from reliability.maths.bearings import BearingLife, BearingZones
from reliability.maths.crack_records import open_crack
from reliability.maths.distributions import Life, Lognormal
from reliability.maths.inputs import param
from reliability.maths.life_models.base import Design, Findings, Group, LifeModel, Part, unit_notes
from reliability.maths.life_models.crack_growth import GrowthLaw, growing


class _RunningLining(BearingZones):
    cycles_per_hour: float = param(gettext_noop("Load cycles an hour"), gt=0)


class Bearing(GrowthLaw, _RunningLining):
    @property
    def highest_load(self) -> float:
        return max(stress for zone in self.zones for stress, share in zone.spectrum if share)

    @model_validator(mode="after")
    def _stress_varies(self) -> Self:
        self._check_stress_range(self.highest_load)
        return self


def cycles_per_unit(bearing: Design) -> float:
    pace = bearing.parameters.cycles_per_hour
    return pace * bearing.hours_per_unit(pace)


def _new(parts: Sequence[Design]) -> BearingLife:
    return BearingLife.of([part.parameters for part in parts], [*map(cycles_per_unit, parts)])


def _in_service(parts: Sequence[Part]) -> list[Group]:
    lives = _new(parts)
    groups, others, findings = [], [], []
    for place, part in enumerate(parts):
        ranking = _ranking(part.parameters, lives.medians[:, place])
        found = Findings(notes=[ranking, *unit_notes(part)])
        if (life := _crack_life(part, found)) is not None:
            groups.append(Group([part], life, [found]))
        else:
            others.append(place)
            findings.append(found)
    if others:
        groups.append(Group([parts[place] for place in others], lives.take(others), findings))
    return groups


def _crack_life(part: Part, found: Findings) -> Life | None:
    bearing: Bearing = part.parameters
    crack = open_crack(part.history)
    if crack is None:
        return None
    return growing(
        part,
        crack,
        found,
        _in_cycles,
        thickness_mm=bearing.thickness_mm or bearing.layer_mm,
        max_stress=bearing.max_stress or bearing.highest_load,
    )


def _in_cycles(part: Part, lg_cycles: float) -> Life:
    lg_sd = part.parameters.crack_lg_sd or part.parameters.curve.lg_sd
    return Lognormal.of(lg_sd * np.log(10), 10**lg_cycles / cycles_per_unit(part))


def _ranking(bearing: Bearing, medians: np.ndarray) -> Phrase:
    order = np.argsort(medians[: len(bearing.zones)], kind="stable")
    names = [bearing.zones[place].name or str(place + 1) for place in order]
    return Phrase("Sections, the likeliest to crack first: {names}.", names=names)


MODEL = LifeModel(Phrase("Bearing lining by sections"), Bearing, _new, _in_service)
