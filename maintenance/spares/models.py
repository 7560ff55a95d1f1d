from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models import PartType, fields

DEFAULT_SERVICE_LEVEL = 0.95


class Stock(models.Model):
    """The spares of one part type that are in the store."""

    type = models.OneToOneField(
        PartType, models.PROTECT, related_name="stock", verbose_name=_("type")
    )
    quantity = models.PositiveIntegerField(
        _("in stock"), default=0, validators=[MaxValueValidator(1_000_000_000)]
    )
    service_level = models.FloatField(
        _("service level"),
        null=True,
        blank=True,
        validators=[fields.probability],
        help_text=_("The chance that a failure finds a spare in the store: 0.95 unless given."),
    )

    class Meta:
        verbose_name = _("stock")
        verbose_name_plural = _("stock")
        constraints = [fields.in_range("service_level", gt=0, lt=1)]

    def __str__(self) -> str:
        return self.type.code
