from celery import shared_task
from django.core.management import call_command

from config.monitoring.health import HEARTBEAT_SECONDS, heartbeat_file


@shared_task(every=HEARTBEAT_SECONDS)
def heartbeat() -> None:
    """Shows that beat, the broker and a worker all work."""
    heartbeat_file().touch()


@shared_task(every=6 * 3600)
def clear_expired_sessions() -> None:
    call_command("clearsessions")
