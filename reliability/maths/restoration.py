"""Whether restoring a worn part costs less than a new one."""

from numpy.typing import ArrayLike

from equipment.phrases import gettext_noop
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.inputs import Inputs, NonNegative, param


class Route(Inputs):
    operation_hours: list[NonNegative] = param(
        gettext_noop("Hours of each operation"), min_length=1, max_length=1000
    )
    monthly_wage: float = param(gettext_noop("Wage a month"), ge=0)
    monthly_hours: float = param(gettext_noop("Working hours a month"), gt=0, le=744)
    energy_price: float = param(gettext_noop("Price of a kilowatt-hour"), ge=0)
    power_kw: float = param(gettext_noop("Power"), unit=gettext_noop("kW"), ge=0)
    materials: float = param(gettext_noop("Cost of materials"), 0, ge=0)

    @property
    def labour(self) -> float:
        return sum(self.operation_hours) * self.monthly_wage / self.monthly_hours

    @property
    def energy(self) -> float:
        return sum(self.operation_hours) * self.energy_price * self.power_kw

    @property
    def cost(self) -> float:
        return self.labour + self.energy + self.materials


def saving(cost: ArrayLike, life_share: ArrayLike, new_price: ArrayLike) -> FloatArray:
    """New price − cost / the restored part's share of a new life. Restore when it is positive."""
    return floats(new_price) - floats(cost) / floats(life_share)
