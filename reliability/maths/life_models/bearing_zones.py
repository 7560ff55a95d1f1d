"""A sliding bearing that fails when enough sections of its lining have cracked."""

from collections.abc import Sequence

import numpy as np

from equipment.phrases import Phrase, gettext_noop
from reliability.maths.bearings import BearingLife, BearingZones
from reliability.maths.inputs import param
from reliability.maths.life_models.base import Design, Findings, Group, LifeModel, Part, unit_notes


class Bearing(BearingZones):
    cycles_per_hour: float = param(gettext_noop("Load cycles an hour"), gt=0)


def _new(parts: Sequence[Design]) -> BearingLife:
    paces = [part.parameters.cycles_per_hour for part in parts]
    cycles = [pace * part.hours_per_unit(pace) for part, pace in zip(parts, paces, strict=True)]
    return BearingLife.of([part.parameters for part in parts], cycles)


def _in_service(parts: Sequence[Part]) -> list[Group]:
    lives = _new(parts)
    findings = [
        Findings(notes=[_ranking(part.parameters, medians), *unit_notes(part)])
        for part, medians in zip(parts, lives.medians.T, strict=True)
    ]
    return [Group(parts, lives, findings)]


def _ranking(bearing: Bearing, medians: np.ndarray) -> Phrase:
    order = np.argsort(medians[: len(bearing.zones)], kind="stable")
    names = [bearing.zones[place].name or str(place + 1) for place in order]
    return Phrase("Sections, the likeliest to crack first: {names}.", names=names)


MODEL = LifeModel(Phrase("Bearing lining by sections"), Bearing, _new, _in_service)
