import base64
import secrets
import uuid

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.models.fields import PhraseField


class Receipt(models.Model):
    """The answer to a write that came with an Idempotency-Key."""

    KEY_LENGTH = 255

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False
    )
    key = models.CharField(max_length=KEY_LENGTH)
    fingerprint = models.CharField(max_length=64)
    created = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField()
    headers = models.JSONField()
    body = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="receipt_key_unique")]

    def __str__(self) -> str:
        return self.key


def _new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


class Webhook(models.Model):
    """An address to which the change feed is posted."""

    url = models.CharField(_("address"), max_length=500)
    # Empty for all of them.
    kinds = models.JSONField(_("kinds of record"), default=list, blank=True)
    active = models.BooleanField(_("active"), default=True)
    # Signing needs the secret itself, so it cannot be stored as a hash.
    secret = models.CharField(max_length=60, default=_new_secret, editable=False)
    # How far the feed has been put into deliveries.
    cursor = models.CharField(max_length=40, editable=False)

    class Meta:
        verbose_name = _("webhook")
        verbose_name_plural = _("webhooks")

    def __str__(self) -> str:
        return self.url

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])


class Delivery(models.Model):
    """One message, until its receiver has taken it."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.UUIDField(default=uuid.uuid4)
    # Emptied on delivery: the feed holds the same changes.
    body = models.TextField()
    changes = models.PositiveIntegerField()
    failures = models.PositiveSmallIntegerField(default=0)
    # Null once it is delivered.
    due = models.DateTimeField(null=True, default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["webhook"], condition=Q(due__isnull=False), name="delivery_one_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return f"msg_{self.message_id.hex}"


class Attempt(models.Model):
    """A line of the delivery log."""

    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="attempts")
    at = models.DateTimeField(default=timezone.now, db_index=True)
    delivered = models.BooleanField()
    outcome = PhraseField()

    def __str__(self) -> str:
        return str(self.outcome)
