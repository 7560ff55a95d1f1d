"""A design-stage fatigue life."""

from collections.abc import Sequence

from equipment.phrases import Phrase
from reliability.maths.arrays import floats
from reliability.maths.distributions import DM
from reliability.maths.life_models.base import Design, Findings, Group, LifeModel, Part, unit_notes
from reliability.maths.strength_load import EMPIRICAL_WARNING, StrengthLoad, design_life


def _new(parts: Sequence[Design]) -> DM:
    hours = design_life([part.parameters for part in parts])
    per_unit = floats([part.hours_per_unit(part.parameters.cycles_per_hour) for part in parts])
    return DM.of(hours.shape, hours.scale / per_unit)


def _in_service(parts: Sequence[Part]) -> list[Group]:
    findings = [Findings(notes=unit_notes(part)) for part in parts]
    for part, found in zip(parts, findings, strict=True):
        if part.parameters.method == "empirical":
            found.notes.append(EMPIRICAL_WARNING)
    return [Group(parts, _new(parts), findings)]


MODEL = LifeModel(Phrase("Strength and load"), StrengthLoad, _new, _in_service)
