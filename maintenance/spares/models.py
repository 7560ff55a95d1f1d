from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset, PartType, fields
from maintenance.plans.models import Plan

DEFAULT_SERVICE_LEVEL = 0.95


class Stock(models.Model):
    """The spares of one part type that are in the store."""

    type = models.OneToOneField(
        PartType, models.CASCADE, related_name="stock", verbose_name=_("type")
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

    def get_absolute_url(self) -> str:
        return reverse("spare", args=[self.type_id])


class ExpectedFailures(models.Model):
    """A part's failures in each calendar month of a plan, given that plan's renewals."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="expected_failures")
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    by_month = models.JSONField()

    def __str__(self) -> str:
        return f"{self.plan_id} {self.asset_id}"


class Spending(models.Model):
    """What a plan costs one shop, a root of the tree, in one month."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="spending")
    shop = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    month = models.DateField()
    jobs = models.FloatField(default=0)
    stops = models.FloatField(default=0)
    failures = models.FloatField(default=0)

    def __str__(self) -> str:
        return f"{self.month} {self.shop_id}"

    @property
    def total(self) -> float:
        return self.jobs + self.stops + self.failures

    def add(self, other: "Spending") -> None:
        self.jobs += other.jobs
        self.stops += other.stops
        self.failures += other.failures
