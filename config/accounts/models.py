import hashlib
import secrets
from datetime import datetime, timedelta

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.access import Role
from equipment.models.fields import one_of, unique_if_given

MOST_TOKEN_DAYS = 36_500


class User(AbstractUser):
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.VIEWER)
    language = models.CharField(_("language"), max_length=10, blank=True)
    digest = models.BooleanField(_("send the daily digest"), default=True)
    oidc_subject = models.CharField(max_length=255, blank=True, editable=False)

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")
        constraints = [one_of("role", Role.values), unique_if_given("oidc_subject")]

    def __str__(self) -> str:
        return self.get_full_name() or self.username


class Token(models.Model):
    """An API token. It acts with its user's role. Only its hash is stored."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens", verbose_name=_("user"))
    label = models.CharField(_("purpose"), max_length=100, blank=True)
    hash = models.CharField(max_length=64, unique=True, editable=False)
    prefix = models.CharField(_("begins with"), max_length=12, editable=False)
    created = models.DateTimeField(_("created"), default=timezone.now, editable=False)
    expires = models.DateTimeField(_("expires"), null=True, blank=True)
    revoked = models.DateTimeField(_("revoked"), null=True, editable=False)

    def __str__(self) -> str:
        return f"{self.prefix}…"

    @property
    def is_live(self) -> bool:
        expired = self.expires is not None and self.expires <= timezone.now()
        return self.user.is_active and not self.revoked and not expired


def issue_token(user: User, label: str = "", expires: datetime | None = None) -> str:
    """The secret, which cannot be shown again."""
    secret = f"rs_{secrets.token_urlsafe(32)}"
    Token.objects.create(
        user=user, label=label, expires=expires, hash=_hash(secret), prefix=secret[:9]
    )
    return secret


def expiry_after(days: int | None) -> datetime | None:
    return timezone.now() + timedelta(days=days) if days else None


def find_token(secret: str) -> Token | None:
    return Token.objects.select_related("user").filter(hash=_hash(secret)).first()


def _hash(secret: str) -> str:
    # The secret is 256 random bits, so a fast hash is enough.
    return hashlib.sha256(secret.encode()).hexdigest()
