from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from config import workers
from config.celery import app
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Do the background work that comes through RESURS_BROKER_URL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--no-beat", action="store_true", help="leave the sweeps to another")

    def handle(self, *, no_beat: bool, **options: Any) -> None:
        if not settings.BROKER_URL:
            raise CommandError("Set RESURS_BROKER_URL. Without one, `serve` does this work itself.")
        if not no_beat:
            workers.start_beat_thread()
        threads = f"--concurrency={workers.WORKER_THREADS}"
        app.worker_main(
            ["worker", "--pool=threads", threads, "--without-gossip", "--without-mingle"]
        )
