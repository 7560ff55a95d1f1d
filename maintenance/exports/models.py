from django.conf import settings
from django.core import signing
from django.db import models
from django.urls import reverse

_SALT = "calendar feed"


class CalendarFeed(models.Model):
    """Lets a calendar program, which cannot sign in, read the schedule for as long as it exists."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return str(self.user)

    def get_absolute_url(self) -> str:
        return reverse("calendar-feed", args=[signing.Signer(salt=_SALT).sign(str(self.pk))])


def feed_is_live(key: str) -> bool:
    try:
        pk = signing.Signer(salt=_SALT).unsign(key)
    except signing.BadSignature:
        return False
    return CalendarFeed.objects.filter(pk=int(pk), user__is_active=True).exists()
