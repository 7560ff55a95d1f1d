"""Inputs and results that several calculators share."""

from typing import Any, Literal

import numpy as np

from equipment import wording
from equipment.phrases import Phrase, gettext_noop
from reliability.calculators.base import unless_endless
from reliability.maths.distributions import FAMILIES, Family, Life
from reliability.maths.inputs import Inputs, NonNegative, param

Distribution = Literal["weibull", "lognormal", "dm"]
ReadingPairs = list[tuple[NonNegative, float]]


class LifeLaw(Inputs):
    distribution: Distribution = param(gettext_noop("Distribution"))
    shape: float = param(
        gettext_noop("Shape"),
        help=gettext_noop("Weibull: the shape. Lognormal: σ of ln t. DM: the variation."),
        ge=1e-4,
        le=1000,
    )
    scale: float = param(
        gettext_noop("Scale"),
        help=gettext_noop("Weibull: the characteristic life. Otherwise the median."),
        gt=0,
    )

    def life(self) -> Family:
        return FAMILIES[self.distribution].of(self.shape, self.scale)


def level(default: float) -> Any:
    return param(
        gettext_noop("Required reliability"),
        default,
        help=gettext_noop("Between 0 and 1: 0.98 means 98 %."),
        gt=0,
        lt=1,
    )


def levels() -> Any:
    return param(gettext_noop("Required reliability"), [0.9, 0.95, 0.99], max_length=1000)


def readings(default: Any = ...) -> Any:
    help_text = gettext_noop("An age, then the value read.")
    return param(gettext_noop("Readings"), default, help=help_text, max_length=100_000)


def guaranteed_lives(life: Life, levels: list[float]) -> tuple[list[float | None], list[Phrase]]:
    """One part's life at each level, and a warning for each level that gives none."""
    lives = life.life(np.reshape(levels, (-1, 1))).ravel()
    warnings = []
    for required, found in zip(levels, lives, strict=True):
        if found == np.inf:
            warnings.append(
                Phrase(
                    "Reliability never falls to {level}: it levels off at {floor}.",
                    level=str(required),
                    floor=life.reliability(1e30).item(),
                )
            )
        elif found == 0:
            warnings.append(
                Phrase("Reliability is below {level} from the start.", level=str(required))
            )
    return [unless_endless(found) for found in lives], warnings


def percent(share: float) -> str:
    """With more digits near 1, so that a chance short of certain does not read as 100 %."""
    return wording.percent(share, 8 if share > 0.999 else 4)
