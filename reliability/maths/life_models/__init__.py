"""Each life model turns a part's parameters and records into its life distribution."""

from reliability.maths.life_models import (
    bearing_zones,
    families,
    linear_wear,
    shell_fatigue,
    strength_load,
)
from reliability.maths.life_models.base import LifeModel

LIFE_MODELS: dict[str, LifeModel] = {
    "linear-wear": linear_wear.MODEL,
    "strength-load": strength_load.MODEL,
    "shell-fatigue": shell_fatigue.MODEL,
    "bearing-zones": bearing_zones.MODEL,
    "weibull": families.WEIBULL,
    "lognormal": families.LOGNORMAL,
    "dm": families.DM,
}
