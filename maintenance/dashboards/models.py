from django.conf import settings
from django.db import models


class Digest(models.Model):
    """What the daily digest has last told one user."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    day = models.DateField(null=True)
    # {asset id: state} of what was due or critical then.
    states = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.user_id} {self.day}"
