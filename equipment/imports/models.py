from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.models import Operation


class Import(models.Model):
    """Files that were uploaded or loaded together."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Not loaded yet")
        LOADED = "loaded", _("Loaded")
        UNDONE = "undone", _("Undone")

    files = models.JSONField()
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    # Who last moved it to its status, and when.
    actor = models.CharField(max_length=200, blank=True)
    at = models.DateTimeField(default=timezone.now)
    operation = models.ForeignKey(Operation, models.SET_NULL, null=True, related_name="+")
    options = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    written = models.PositiveIntegerField(default=0)
    # {kind: {"created": [[first id, last id], ...], "updated": {id: {field: [before, after]}}}}
    trails = models.JSONField(default=dict)
    # The journal's last entry when it was loaded. Later ones are later work.
    last_change = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return ", ".join(self.files)

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def folder(self) -> Path:
        """Holds the uploaded files until they are loaded."""
        return Path(settings.MEDIA_ROOT) / "imports" / str(self.pk)

    @property
    def paths(self) -> list[Path]:
        return [self.folder / name for name in self.files]


class KnownHeader(models.Model):
    """How the last sheet with these titles was mapped."""

    digest = models.CharField(max_length=64, unique=True)
    kind = models.CharField(max_length=40)
    columns = models.JSONField()
    values = models.JSONField()

    def __str__(self) -> str:
        return f"{self.kind}: {', '.join(self.columns)}"
