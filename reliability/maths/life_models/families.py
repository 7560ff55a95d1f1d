"""Lives given directly by a shape and a scale."""

from collections.abc import Sequence

from equipment.phrases import Phrase, gettext_noop
from reliability.maths import distributions
from reliability.maths.distributions import Family, Life
from reliability.maths.inputs import Inputs, column, param
from reliability.maths.life_models.base import Design, LifeModel


class ShapeAndScale(Inputs):
    shape: float = param(
        gettext_noop("Shape"),
        help=gettext_noop("Weibull: the exponent. Lognormal: σ of ln t. DM: the variation."),
        gt=0,
    )
    scale: float = param(
        gettext_noop("Scale"),
        unit=gettext_noop("life unit"),
        help=gettext_noop("Weibull: the age by which 63 % fail. Lognormal and DM: the median."),
        gt=0,
    )


def _model(label: Phrase, family: type[Family]) -> LifeModel:
    def new(parts: Sequence[Design]) -> Life:
        given = [part.parameters for part in parts]
        return family.of(column(given, "shape"), column(given, "scale"))

    return LifeModel(label, ShapeAndScale, new)


WEIBULL = _model(Phrase("Weibull distribution"), distributions.Weibull)
LOGNORMAL = _model(Phrase("Lognormal distribution"), distributions.Lognormal)
DM = _model(Phrase("DM distribution"), distributions.DM)
