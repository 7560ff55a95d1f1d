"""Posts the change feed to each webhook, one message at a time, so that none overtakes another."""

import json
import time
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from config.integration import feed, sending
from config.integration.changes import EntrySerializer
from config.integration.models import Attempt, Delivery, Webhook
from equipment import locks, records

RETRY_SECONDS = (5, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600, 24 * 3600)
LOG_KEPT = timedelta(days=30)

_MOST_CHANGES = 1000
_TURN_SECONDS = 5


def save(webhook: Webhook) -> Webhook:
    """A new one starts from the present. Saving tries a waiting message again at once."""
    if webhook.active:
        sending.check_address(webhook.url)
    webhook.cursor = webhook.cursor or str(feed.end())
    with transaction.atomic():
        records.write(webhook)
        webhook.deliveries.exclude(due=None).update(due=timezone.now(), failures=0)
    return webhook


def deliver_due() -> None:
    with locks.holding("webhooks", wait=False) as won:
        if won:
            until = feed.end()
            for pk in Webhook.objects.filter(active=True).values_list("pk", flat=True):
                _take_turn(pk, until)


def forget_old_deliveries() -> None:
    Attempt.objects.filter(at__lt=timezone.now() - LOG_KEPT).delete()
    Delivery.objects.filter(due=None, attempts=None).delete()


def _take_turn(pk: int, until: feed.Cursor) -> None:
    deadline = time.monotonic() + _TURN_SECONDS
    # Read anew for each message: an administrator may have paused or changed it.
    while time.monotonic() < deadline and (
        webhook := Webhook.objects.filter(pk=pk, active=True).first()
    ):
        delivery = webhook.deliveries.exclude(due=None).first() or _next_message(webhook, until)
        if not delivery or not delivery.due or delivery.due > timezone.now():
            return
        _attempt(webhook, delivery)


def _next_message(webhook: Webhook, until: feed.Cursor) -> Delivery | None:
    after = feed.Cursor.parse(webhook.cursor)
    if after == until or after.sequence > until.sequence:
        return None
    page = feed.read(after, until, _MOST_CHANGES, webhook.kinds)
    data = {"cursor": str(page.cursor), "results": EntrySerializer(page.entries, many=True).data}
    body = json.dumps({"type": "changes", "timestamp": timezone.now().isoformat(), "data": data})
    with transaction.atomic():
        if Webhook.objects.filter(pk=webhook.pk).update(cursor=str(page.cursor)) and page.entries:
            return webhook.deliveries.create(body=body, changes=len(page.entries))
    return None


def _attempt(webhook: Webhook, delivery: Delivery) -> None:
    delivered, outcome = sending.post(webhook.url, webhook.secret, str(delivery), delivery.body)
    with transaction.atomic():
        if not Webhook.objects.select_for_update().filter(pk=webhook.pk).values_list("pk"):
            return
        delivery.attempts.create(delivered=delivered, outcome=outcome)
        if delivered:
            delivery.due, delivery.body = None, ""
        elif delivery.failures < len(RETRY_SECONDS):
            delivery.due = timezone.now() + timedelta(seconds=RETRY_SECONDS[delivery.failures])
            delivery.failures += 1
        else:
            # Paused, and not skipped: the message waits until the receiver is back.
            Webhook.objects.filter(pk=webhook.pk).update(active=False)
        delivery.save()
