from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from config import serving, workers
from config.companion.keeping import Companion
from config.starting import demo
from equipment import background
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Serve the pages and the API. With no broker, also do the background work."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="serve the example plant")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        try:
            server = serving.create_server(host, port)
        except (OSError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}") from None
        sign_in = _prepare_demo() if options["demo"] else ""
        companion = None if settings.BROKER_URL else Companion()
        if companion:
            background.send_through(companion.send)
        address = f"http://{serving.bracketed(host)}:{server.effective_port}/"
        self.announce(f"Resurs is at {address}{sign_in}")
        workers.run_until_stopped(server.run, at_end=companion.stop if companion else None)


def _prepare_demo() -> str:
    demo.prepare()
    return (
        f"\nThis is the example plant, kept in {settings.DATA_DIR}. Sign in with"
        f"\n  username: {demo.USER}\n  password: {demo.new_password()}"
    )
