from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset


class CoolerMap(models.Model):
    """Where a zone's dead coolers are. How many there are is for its readings to say."""

    asset = models.OneToOneField(Asset, models.CASCADE, related_name="cooler_map")
    dead = models.JSONField(_("dead coolers"), default=list)
    marked = models.DateField(_("marked"))

    class Meta:
        verbose_name = _("map of coolers")
        verbose_name_plural = _("maps of coolers")

    def __str__(self) -> str:
        return str(self.dead)


class FrictionPairs(models.Model):
    """The pairs of materials considered for a bearing, as the inputs of `pair-rating`."""

    asset = models.OneToOneField(Asset, models.CASCADE, related_name="friction_pairs")
    inputs = models.JSONField(_("friction pairs"))

    class Meta:
        verbose_name = verbose_name_plural = _("friction pairs")

    def __str__(self) -> str:
        return str(self.asset)
