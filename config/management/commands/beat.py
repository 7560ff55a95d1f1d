from typing import Any

from config import workers
from config.management.base import BrokerCommand


class Command(BrokerCommand):
    help = "Send the periodic tasks, for workers that were started with --no-beat."

    def handle(self, **options: Any) -> None:
        workers.start(worker=False, clock=True)
        workers.run_until_stopped()
