"""The life of a crack whose depth is measured, in a shell or in a bearing's lining."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from equipment.phrases import Phrase, Refusal, gettext_noop
from reliability.maths.arrays import floats
from reliability.maths.crack_records import OpenCrack
from reliability.maths.cracks import DEEPEST, CrackGrowth, Growth
from reliability.maths.derived_lives import Delayed
from reliability.maths.distributions import Life
from reliability.maths.inputs import Inputs, param
from reliability.maths.life_models.base import Findings, Part

_MPA, _MPA_ROOT_M = gettext_noop("MPa"), gettext_noop("MPa·√m")
_FOR_GROWTH = gettext_noop("For the growth of a measured crack.")


class GrowthLaw(Inputs):
    """The inputs of `crack-growth`, which a part needs only once a depth is measured."""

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
        help=gettext_noop("At a crack. If empty, the highest stress of the part's load."),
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
        help=gettext_noop("A shell's hardness survey supplies it, or lowers it."),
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

    def _check_stress_range(self, highest_load: float) -> None:
        if self.min_stress and self.min_stress >= (self.max_stress or highest_load):
            raise Refusal("The lowest stress must be below the highest.").at("min_stress")


def growing(
    part: Part,
    crack: OpenCrack,
    found: Findings,
    in_cycles: Callable[[Part, float], Life],
    **filled: float | None,
) -> Life | None:
    """The crack's life from its finding; None without a depth, or one of the law's inputs.

    The law gives the median cycles, and `in_cycles` the life about their lg. `filled` takes the
    place of the part's own inputs. The point whose guarantee ends first governs.
    """
    if not crack.depths:
        return None
    measured = max(day for day, _ in crack.depths)
    found.last_reading = max(measured, found.last_reading or measured)
    law = {name: getattr(part.parameters, name) for name in CrackGrowth.model_fields} | filled
    if missing := [name for name, value in law.items() if value is None]:
        _note_unused_depths(crack, law["thickness_mm"], missing, found)
        return None
    growth = Growth.of([CrackGrowth.parse(law)])
    critical = float(growth.critical_depth()[0])
    found.by_readings = found.in_crack_stage = True
    reached = crack.reached(critical)
    found.reach_limit(*reached)
    found.notes.append(
        Phrase(
            "The crack is {depth} mm deep, and turns critical at {critical} mm.",
            depth=max(depth for _, depth in crack.depths),
            critical=critical,
        )
    )
    if reached and all(depth < critical for _, depth in crack.depths):
        found.notes.append(Phrase("A reading has reached the limit of {limit}.", limit=critical))
    lives = [
        Delayed(
            in_cycles(part, np.log10(max(growth.cycles(depth)[0], 1e-9))),
            floats(part.clock.between(crack.found, day)),
        )
        for day, depth in crack.depths
    ]
    return min(lives, key=lambda life: life.life(part.level)[0])


def _note_unused_depths(
    crack: OpenCrack, thickness: float | None, missing: list[str], found: Findings
) -> None:
    found.notes.append(
        Phrase("To forecast from the crack's depth, give these parameters: {names}.", names=missing)
    )
    if through := crack.reached(DEEPEST * (thickness or np.inf)):
        found.reach_limit(*through)
        found.notes.append(Phrase("The crack is through 60 % of the wall or more."))
