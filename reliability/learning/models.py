"""What each type has learned from its parts' records."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models import PartType
from equipment.models.fields import PhraseField


class FleetPrior(models.Model):
    """The wear prior that a type's readings gave on `as_of`. It can always be learned again."""

    type = models.OneToOneField(PartType, models.CASCADE, primary_key=True, related_name="+")
    as_of = models.DateField()
    # The sums of its assets' ids and revisions when the readings were read.
    members = models.BigIntegerField()
    revisions = models.BigIntegerField()
    # Of the paths, so that a write which leaves them alone costs no learning.
    digest = models.CharField(max_length=64, default="")
    # A `LearnedPrior`; or null, and why.
    prior = models.JSONField(null=True)
    obstacle = PhraseField(null=True)
    limit = models.FloatField(null=True)
    # Assets whose present life is among so few that too few others would be left.
    withheld = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.type_id} {self.as_of}"


class AcceptedFit(models.Model):
    """A life distribution that a planner has put in the place of a type's design model."""

    type = models.OneToOneField(PartType, models.CASCADE, related_name="+", verbose_name=_("type"))
    family = models.CharField(_("distribution"), max_length=20)
    shape = models.FloatField(_("shape"))
    scale = models.FloatField(_("scale"))
    life_unit = models.TextField(_("life unit"))
    failures = models.PositiveIntegerField(_("failures"))
    records_since = models.DateField(_("records are complete from"), null=True)
    # The fit says nothing about days before its evidence was in.
    last_failure = models.DateField(editable=False)
    # The design median that `scale` goes with; null for the type's own, whatever that is.
    design_median = models.FloatField(null=True, editable=False)
    # The type's life model once the fit was accepted, and the empty settings that it filled.
    life_model = models.TextField(editable=False)
    filled = models.JSONField(default=dict, editable=False)
    accepted = models.DateField(_("accepted"))
    accepted_by = models.TextField(editable=False)

    class Meta:
        verbose_name = _("fitted life")
        verbose_name_plural = _("fitted lives")

    def __str__(self) -> str:
        return f"{self.type} {self.family}"

    def suits(self, kind: PartType) -> bool:
        """A change of the type's life model or unit suspends the fit."""
        return (kind.life_model, kind.life_unit) == (self.life_model, self.life_unit)


class StoredBacktest(models.Model):
    """The latest back-test of a type."""

    type = models.OneToOneField(PartType, models.CASCADE, primary_key=True, related_name="+")
    as_of = models.DateField()
    limit = models.FloatField()
    life_unit = models.TextField()
    # For each life: its asset's id and code, and its first day.
    lives = models.JSONField()
    # The fields of `Backtest`, with null for what is not finite.
    columns = models.JSONField()

    def __str__(self) -> str:
        return f"{self.type_id} {self.as_of}"
