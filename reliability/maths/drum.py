"""The load on a chipper's drum."""

import math

from numpy.typing import ArrayLike

from equipment.phrases import gettext_noop
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.inputs import Inputs, param

NEWTONS_PER_KGF = 9.80665


class Drum(Inputs):
    power_kw: float = param(gettext_noop("Power"), unit=gettext_noop("kW"), gt=0)
    efficiency: float = param(gettext_noop("Efficiency of the drive"), 0.9, gt=0, le=1)
    diameter_mm: float = param(gettext_noop("Diameter"), unit=gettext_noop("mm"), gt=0)
    rpm: float = param(gettext_noop("Revolutions a minute"), gt=0)
    density: float = param(gettext_noop("Density"), 7750, unit=gettext_noop("kg/m³"), gt=0)
    poisson: float = param(gettext_noop("Poisson's ratio"), 0.29, ge=0, le=0.5)

    @property
    def angular_speed(self) -> float:
        return math.pi * self.rpm / 30

    @property
    def rim_speed(self) -> float:
        return self.angular_speed * self.diameter_mm / 2000

    @property
    def force(self) -> float:
        """The cutting force in newtons: the power that reaches the drum over the rim speed."""
        return 1000 * self.power_kw * self.efficiency / self.rim_speed

    @property
    def torque(self) -> float:
        """In N·m, at the motor's full power."""
        return 1000 * self.power_kw / self.angular_speed

    def radial_stress(self, radius_mm: ArrayLike) -> FloatArray:
        """(3 + ν)/8·ρ·ω²·(R² − r²) in MPa, for a solid spinning disc."""
        square_metres = ((self.diameter_mm / 2) ** 2 - floats(radius_mm) ** 2) / 1e6
        return (3 + self.poisson) / 8 * self.density * self.angular_speed**2 * square_metres / 1e6
