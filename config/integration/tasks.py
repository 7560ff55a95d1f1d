from celery import shared_task

from config.integration import feed, idempotency, webhooks


@shared_task(every=2)
def deliver_webhooks() -> None:
    webhooks.deliver_due()


@shared_task(every=3600)
def tidy_up() -> None:
    idempotency.forget_old_keys()
    webhooks.forget_old_deliveries()
    feed.drop_superseded_forecasts()
