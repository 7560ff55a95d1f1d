from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset, fields


class Scoring(models.Model):
    """A planner's scores for an asset. They also hold for the parts under it."""

    asset = models.OneToOneField(Asset, models.CASCADE, related_name="scoring")
    supervised = models.BooleanField(_("supervised by a regulator"), default=False)
    # {factor: 1 to 5}
    scores = models.JSONField(_("scores"), default=dict)

    class Meta:
        verbose_name = _("scoring")
        verbose_name_plural = _("scorings")

    def __str__(self) -> str:
        return str(self.asset)


class FactorWeight(models.Model):
    factor = models.CharField(max_length=40, unique=True)
    weight = models.FloatField(_("weight"))

    class Meta:
        verbose_name = _("weight")
        verbose_name_plural = _("weights")
        constraints = [fields.in_range("weight", gte=0)]

    def __str__(self) -> str:
        return self.factor


def weights() -> dict[str, float]:
    return dict(FactorWeight.objects.values_list("factor", "weight"))
