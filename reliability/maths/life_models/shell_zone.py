"""The parameters of a zone of a blast furnace shell."""

from typing import Literal, Self

from pydantic import AliasChoices, model_validator

from equipment.phrases import Refusal, gettext_noop
from equipment.terms import DAYS_PER_UNIT, HARDNESS_RANGE
from reliability.maths.cracks import Steel
from reliability.maths.inputs import param
from reliability.maths.life_models.base import CYCLES, Design, Missing
from reliability.maths.shell import ShellFatigue

_MPA, _MPA_ROOT_M = gettext_noop("MPa"), gettext_noop("MPa·√m")
_FOR_GROWTH = gettext_noop("For the growth of a measured crack.")


class ShellZone(ShellFatigue):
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
        validation_alias=AliasChoices("original", "original_hardness"),
        ge=HARDNESS_RANGE[0],
        le=HARDNESS_RANGE[1],
    )
    steel: Steel | None = param(
        gettext_noop("Steel"), None, help=gettext_noop("Picks a crack's life from the table.")
    )
    crack_lg_cycles: float | None = param(
        gettext_noop("Median cycles until the crack is critical, as lg"), None, gt=0, le=15
    )
    crack_lg_sd: float | None = param(
        gettext_noop("Standard deviation of a crack's lg cycles"), None, gt=0, le=3
    )
    thickness_mm: float | None = param(
        gettext_noop("Wall thickness"), None, unit=gettext_noop("mm"), help=_FOR_GROWTH, gt=0
    )
    max_stress: float | None = param(
        gettext_noop("Highest stress"),
        None,
        unit=_MPA,
        help=gettext_noop("At a crack. If empty, the overload stress."),
        gt=0,
    )
    min_stress: float = param(gettext_noop("Lowest stress"), 0, unit=_MPA, help=_FOR_GROWTH)
    loading: Literal["bending", "tension"] = param(
        gettext_noop("Loading"), "tension", help=_FOR_GROWTH
    )
    toughness: float | None = param(
        gettext_noop("Toughness"),
        None,
        unit=_MPA_ROOT_M,
        help=gettext_noop("A hardness survey supplies it, or lowers it."),
        gt=0,
    )
    reference_range: float | None = param(
        gettext_noop("Range of K that grows a crack 0.1 µm a cycle"),
        None,
        unit=_MPA_ROOT_M,
        help=gettext_noop("Measured: 42 in the uncooled shaft, 60 in the cooled, 50 at tuyeres."),
        gt=0,
    )
    exponent: float | None = param(
        gettext_noop("Exponent of the growth law"), None, help=_FOR_GROWTH, gt=0, le=20
    )

    @model_validator(mode="after")
    def _crack_values_agree(self) -> Self:
        if self.crack_lg_cycles is not None and self.crack_lg_sd is None:
            raise Refusal("Give it together with crack_lg_cycles.").at("crack_lg_sd")
        if self.min_stress >= (self.max_stress or self.overload_stress):
            raise Refusal("The lowest stress must be below the highest.").at("min_stress")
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
