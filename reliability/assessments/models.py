from operator import attrgetter
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset
from equipment.models.fields import CODE_LENGTH, PhraseField
from reliability.maths import safety

RESULT_FIELDS = (
    "asset", "life_unit", "age", "median_life", "guaranteed_life", "remaining", "reliability",
    "safety_index", "state", "limit_date", "damage", "failure_chance", "basis", "last_reading",
    "alerts", "as_of", "notes", "error",
)  # fmt: skip
"""What the command and the API tell of a part."""


class State(models.TextChoices):
    SERVICEABLE = safety.SERVICEABLE, _("Serviceable")
    DUE = safety.DUE, _("Due")
    CRITICAL = safety.CRITICAL, _("Critical")
    UNKNOWN = safety.UNKNOWN, _("Unknown")


class Basis(models.TextChoices):
    INTERVAL = "interval", _("Its interval")
    DESIGN = "design", _("Design values")
    FLEET = "fleet", _("The fleet's records")
    READINGS = "readings", _("Its own readings")


class Assessment(models.Model):
    """Today's result for a part or a node. An asset that is not in service has none.

    Whatever is not finite or not known is null.
    """

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="assessment")
    as_of = models.DateField(_("as of"))
    revision = models.BigIntegerField()
    changed = models.DateTimeField(default=timezone.now)
    is_part = models.BooleanField()
    # False for a part that runs to failure, and for a node with no other parts.
    alerts = models.BooleanField(default=True)

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.UNKNOWN)
    damage = models.FloatField(_("damage"), null=True)
    limit_date = models.DateField(_("limit date"), null=True)

    life_unit = models.CharField(_("life unit"), max_length=CODE_LENGTH, blank=True)
    age = models.FloatField(_("age"), null=True)
    usage = models.FloatField(_("life units a day"), null=True)
    median_life = models.FloatField(_("median life"), null=True)
    guaranteed_life = models.FloatField(_("guaranteed life"), null=True)
    remaining = models.FloatField(_("remaining life"), null=True)
    reliability = models.FloatField(_("reliability"), null=True)
    failure_chance = models.FloatField(_("chance of failure within a year"), null=True)
    basis = models.CharField(_("rests on"), max_length=10, choices=Basis, blank=True)
    last_reading = models.DateField(_("last reading"), null=True)
    notes = PhraseField(_("notes"), default=list)
    error = PhraseField(_("error"), null=True)

    # The branch is the asset and all below it, less the parts that run to failure. Its
    # damage is infinite if a part has no guaranteed life at all.
    serviceable_parts = models.PositiveIntegerField(default=0)
    due_parts = models.PositiveIntegerField(default=0)
    critical_parts = models.PositiveIntegerField(default=0)
    unknown_parts = models.PositiveIntegerField(default=0)
    weakest = models.ForeignKey(Asset, models.SET_NULL, null=True, related_name="+")
    branch_state = models.CharField(max_length=12, choices=State, default=State.UNKNOWN)
    branch_damage = models.FloatField(null=True)
    branch_limit_date = models.DateField(null=True)
    # Σ criticality × damage over the branch, and its growth in a day: a structure's inputs.
    damage_sum = models.FloatField(default=0)
    damage_per_day = models.FloatField(default=0)

    combined_index = models.FloatField(_("combined index"), null=True)
    middle_index = models.FloatField(_("middle estimate"), null=True)
    upper_index = models.FloatField(_("upper estimate"), null=True)

    class Meta:
        verbose_name = _("assessment")
        verbose_name_plural = _("assessments")
        indexes = [models.Index(fields=["state", "limit_date"])]

    def __str__(self) -> str:
        return f"{self.as_of} {self.get_state_display()}"

    @property
    def safety_index(self) -> float | None:
        return safety.index_of(self.damage)

    @property
    def is_stale(self) -> bool:
        """Reads `asset`, so select it with the assessment when there are many."""
        return self.revision < self.asset.revision or self.as_of != timezone.localdate()

    @property
    def counts(self) -> dict[str, int]:
        """The branch's parts in each state, the worst first."""
        return {state: getattr(self, f"{state}_parts") for state in safety.WORST_FIRST}

    def outcome(self) -> tuple[Any, ...]:
        """Everything but the record of when it was computed."""
        return _outcome(self)


_outcome = attrgetter(
    *(f.attname for f in Assessment._meta.fields if f.name not in ("revision", "changed"))
)


class PastForecast(models.Model):
    """A part's forecast on a day when it changed."""

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="past_forecasts", db_index=False)
    as_of = models.DateField()
    state = models.CharField(max_length=12, choices=State)
    limit_date = models.DateField(null=True)
    guaranteed_life = models.FloatField(null=True)
    median_life = models.FloatField(null=True)
    basis = models.CharField(max_length=10, choices=Basis, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "as_of"], name="forecast_a_day")]

    def __str__(self) -> str:
        return f"{self.as_of} {self.limit_date}"
