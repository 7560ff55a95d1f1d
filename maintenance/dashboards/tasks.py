from celery import shared_task
from django.conf import settings
from django.utils import timezone

from maintenance.dashboards.digest import send_digests

# On the plant's clock: after the night's reassessment, and before the day shift.
DIGEST_HOUR = 6


@shared_task(every=600)
def send_daily_digest() -> None:
    now = timezone.localtime()
    if settings.EMAIL_URL and now.hour >= DIGEST_HOUR:
        send_digests(now.date())
