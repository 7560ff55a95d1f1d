from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Change(models.Model):
    """One write, to one record or to many of a kind: the audit trail and the change feed."""

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        UPDATED = "updated", _("Changed")
        DELETED = "deleted", _("Deleted")

    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=200, blank=True)
    model = models.CharField(max_length=60)
    action = models.CharField(max_length=10, choices=Action)
    ids = models.JSONField()
    count = models.PositiveIntegerField()
    # For a deletion, the [code, external ID] that each of `ids` had.
    keys = models.JSONField(default=list)
    # Not a foreign key: the trail outlives the asset.
    asset_id = models.BigIntegerField(null=True)
    # {field: [before, after]} when one record was written.
    values = models.JSONField(default=dict)
    # The place in the feed. It is given after the commit, since ids are not in commit order.
    sequence = models.BigIntegerField(null=True, unique=True)

    class Meta:
        indexes = [
            models.Index(fields=["asset_id", "-id"]),
            models.Index(fields=["model", "sequence"]),
            models.Index(fields=["id"], condition=Q(sequence=None), name="change_unsequenced"),
        ]

    def __str__(self) -> str:
        return f"{self.model} {self.action}"
