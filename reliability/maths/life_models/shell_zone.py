"""The parameters of a zone of a blast furnace shell."""

from typing import Self

from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from equipment.terms import DAYS_PER_UNIT, HARDNESS_RANGE
from reliability.maths.cracks import Steel
from reliability.maths.hardness import Calibration
from reliability.maths.inputs import param
from reliability.maths.life_models.base import CYCLES, Design, Missing
from reliability.maths.life_models.crack_growth import GrowthLaw
from reliability.maths.shell import ShellFatigue


class _Zone(ShellFatigue):
    coolers: int | None = param(
        gettext_noop("Coolers in the zone"),
        None,
        help=gettext_noop("Needed once dead coolers are counted."),
        ge=1,
        le=10_000,
    )
    original: float | None = param(
        gettext_noop("Hardness when new"),
        None,
        unit=gettext_noop("HB"),
        help=gettext_noop("If empty, the first survey stands for it."),
        ge=HARDNESS_RANGE[0],
        le=HARDNESS_RANGE[1],
    )
    steel: Steel | None = param(
        gettext_noop("Steel"), None, help=gettext_noop("Picks a crack's life from the table.")
    )
    crack_lg_cycles: float | None = param(
        gettext_noop("Median cycles until the crack is critical, as lg"), None, gt=0, le=15
    )


class ShellZone(Calibration, GrowthLaw, _Zone):
    @model_validator(mode="after")
    def _crack_values_agree(self) -> Self:
        if self.crack_lg_cycles is not None and self.crack_lg_sd is None:
            raise Refusal("Give it together with crack_lg_cycles.").at("crack_lg_sd")
        self._check_stress_range(self.overload_stress)
        return self


def units_per_month(zone: Design) -> float:
    if zone.unit in DAYS_PER_UNIT:
        return DAYS_PER_UNIT["months"] / DAYS_PER_UNIT[zone.unit]
    if zone.unit == "hours":
        return 24 * DAYS_PER_UNIT["months"]
    if zone.unit == CYCLES:
        return zone.parameters.cycles_per_month
    raise Missing(
        "A shell's life cannot be counted in “{unit}”. Use calendar time, hours or cycles.",
        unit=zone.unit,
    )
