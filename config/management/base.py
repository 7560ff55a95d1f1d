from typing import Any

from django.conf import settings
from django.core.management import CommandError

from equipment.management.base import ResursCommand


class BrokerCommand(ResursCommand):
    """A command that is of no use without a broker."""

    def execute(self, *args: Any, **options: Any) -> Any:
        if not settings.BROKER_URL:
            raise CommandError("Set RESURS_BROKER_URL. Without one, `serve` does this work itself.")
        return super().execute(*args, **options)
