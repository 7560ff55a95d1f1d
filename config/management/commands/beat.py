from typing import Any

from django.conf import settings
from django.core.management import CommandError

from config import workers
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Send the periodic tasks, for workers that were started with --no-beat."

    def handle(self, **options: Any) -> None:
        if not settings.BROKER_URL:
            raise CommandError("Set RESURS_BROKER_URL. Without one, `serve` does this work itself.")
        workers.start(worker=False, clock=True)
        workers.run_until_stopped()
