from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment.models.fields import PhraseField


class Operation(models.Model):
    """Long work that someone asked for and waits on: an import, a plan, a simulation."""

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", pgettext_lazy("attempt", "Failed")

    task = models.CharField(max_length=200)
    title = PhraseField()
    arguments = models.JSONField(default=dict)
    actor = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    created = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True)
    # Where the result is, as a page and in the API.
    page = models.CharField(max_length=200, blank=True)
    resource = models.CharField(max_length=200, blank=True)
    error = PhraseField(null=True)

    def __str__(self) -> str:
        return str(self.title)

    def get_absolute_url(self) -> str:
        return reverse("operation", args=[self.pk])
