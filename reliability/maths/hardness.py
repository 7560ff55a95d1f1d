"""The state of the metal from a survey of Brinell hardness."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.terms import HARDNESS_RANGE
from reliability.maths.inputs import Inputs, param

FEWEST_SPOTS = 15
CALIBRATED = (0.03, 0.12)

Verdict = Literal["fit", "limited", "unfit"]


class Calibration(Inputs):
    toughness_intercept: float = param(
        gettext_noop("Toughness of uniform metal"), 110, unit=gettext_noop("MPa·√m"), gt=0
    )
    toughness_slope: float = param(
        gettext_noop("Toughness lost per unit of variation"), 190, unit=gettext_noop("MPa·√m"), ge=0
    )


class _Spots(Inputs):
    values: list[float] = param(
        gettext_noop("Hardness of each spot"),
        unit=gettext_noop("HB"),
        help=gettext_noop("At least 15 spots of one zone."),
        min_length=FEWEST_SPOTS,
        max_length=10_000,
    )
    original: float | None = param(
        gettext_noop("Hardness when new"),
        None,
        unit=gettext_noop("HB"),
        help=gettext_noop("Needed for a verdict."),
        ge=HARDNESS_RANGE[0],
        le=HARDNESS_RANGE[1],
    )

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        for spot, value in enumerate(self.values):
            if not HARDNESS_RANGE[0] <= value <= HARDNESS_RANGE[1]:
                raise Refusal(
                    "{value} is outside 50–700 HB. Is a decimal point missing?", value=value
                ).at(f"values.{spot}")
        return self


class Hardness(Calibration, _Spots):
    """The inputs of a survey."""


@dataclass(frozen=True)
class Survey:
    mean: float
    variation: float
    homogeneity: float | None
    toughness: float
    drop: float | None
    verdict: Verdict | None
    warnings: list[Phrase]


def survey(spots: Hardness) -> Survey:
    """Homogeneity is 1/v and toughness 110 − 190·v, for the sample variation v."""
    values = np.array(spots.values)
    mean = float(values.mean())
    variation = float(values.std(ddof=1)) / mean if np.ptp(values) else 0.0
    toughness = spots.toughness_intercept - spots.toughness_slope * variation
    if toughness <= 0:
        raise Refusal(
            "A variation of {variation} gives no toughness. Are the spots of one zone?",
            variation=variation,
        ).at("values")
    warnings = []
    if not CALIBRATED[0] <= variation <= CALIBRATED[1]:
        warnings.append(
            Phrase(
                "The variation {variation} is outside 0.03–0.12, where toughness was calibrated.",
                variation=variation,
            )
        )
    drop = None if spots.original is None else drop_of(mean, spots.original)
    homogeneity = 1 / variation if variation else None
    verdict = None if drop is None else verdict_of(drop)
    return Survey(mean, variation, homogeneity, toughness, drop, verdict, warnings)


def drop_of(mean: float, original: float) -> float:
    """The fall from the hardness when new, as a share."""
    return round(1 - mean / original, 12)


def verdict_of(drop: float) -> Verdict:
    if drop >= 0.3:
        return "unfit"
    return "limited" if drop >= 0.15 else "fit"
