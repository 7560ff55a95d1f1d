from django.db import models
from django.urls import reverse
from django.utils import timezone

from equipment.models.fields import CODE_LENGTH, PhraseField


class Simulation(models.Model):
    """A stored comparison of the plan with run to failure and with fixed intervals."""

    created = models.DateTimeField(default=timezone.now)
    as_of = models.DateField()
    # The code of the asset whose parts were simulated; empty for the whole plant.
    under = models.CharField(max_length=CODE_LENGTH, blank=True)
    years = models.PositiveSmallIntegerField()
    runs = models.PositiveSmallIntegerField()
    parts = models.PositiveIntegerField()
    # A `maintenance.planning.simulation.Comparison`.
    comparison = models.JSONField()
    notes = PhraseField(default=list)
    # Of the records that it was made from.
    fingerprint = models.TextField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.under} {self.as_of}".strip()

    def get_absolute_url(self) -> str:
        return reverse("simulation", args=[self.pk])
