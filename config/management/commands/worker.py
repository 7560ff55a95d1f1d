from argparse import ArgumentParser
from typing import Any

from config import workers
from config.management.base import BrokerCommand


class Command(BrokerCommand):
    help = "Do the background work that comes through RESURS_BROKER_URL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--no-beat", action="store_true", help="leave the sweeps to another")

    def handle(self, *, no_beat: bool, **options: Any) -> None:
        workers.start(
            worker=True, clock=not no_beat, when_ready=lambda: self.announce("The worker is ready.")
        )
        workers.run_until_stopped()
