"""What specimens cut from a shell tell of its steel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.inputs import Inputs, column, param


def hardening(peak: ArrayLike, limit: float) -> FloatArray:
    """α = −0.69 + 1.67·s + 0.71·e − 0.79·s·e.

    The peak stress s and the elastic limit e before loading are over the virgin elastic limit.
    """
    return -0.69 + 0.71 * limit + (1.67 - 0.79 * limit) * floats(peak)


def peak_stress(measured_hardening: float, limit: float) -> float:
    """The s at which `hardening` is as measured."""
    unloaded, at_one = hardening([0, 1], limit)
    if at_one <= unloaded:
        raise Refusal(
            "The formula holds only below 2.11 times the virgin elastic limit, not at {ratio}.",
            ratio=limit,
        ).at("elastic_limit")
    if measured_hardening <= unloaded:
        raise Refusal(
            "No stress gives so little hardening: it must be above {least}.", least=float(unloaded)
        ).at("hardening")
    return float((measured_hardening - unloaded) / (at_one - unloaded))


class Specimen(Inputs):
    stress: float = param(gettext_noop("Stress"), unit=gettext_noop("MPa"), gt=0)
    strain: float = param(gettext_noop("Strain"), gt=0, lt=1)
    cycles: float = param(gettext_noop("Cycles to a crack"), gt=1)


@dataclass(frozen=True)
class FatigueFit:
    """lg σ = intercept − lg N / exponent, and ε·(lg N)² = the strain constant."""

    stress_exponent: float
    stress_intercept: float
    stress_r2: float
    strain_constant: float


def fit_fatigue(specimens: Sequence[Specimen]) -> FatigueFit:
    lg_cycles, lg_stress = (np.log10(column(specimens, name)) for name in ("cycles", "stress"))
    (spread, joint), (_, stress_spread) = np.cov(lg_cycles, lg_stress)
    if min(spread, stress_spread) < 1e-12:
        raise Refusal("The specimens must differ both in stress and in cycles.").at("specimens")
    slope = joint / spread
    if slope > -1e-9:
        raise Refusal("The lives do not shorten as the stress rises, so there is no curve.").at(
            "specimens"
        )
    return FatigueFit(
        stress_exponent=-1 / slope,
        stress_intercept=lg_stress.mean() - slope * lg_cycles.mean(),
        stress_r2=min(slope * joint / stress_spread, 1),
        strain_constant=np.exp(np.log(column(specimens, "strain") * lg_cycles**2).mean()),
    )
