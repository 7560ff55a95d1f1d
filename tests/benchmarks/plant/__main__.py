"""Runs a generated plant through the real commands and a real server, and prints what it took.

Needs Linux, for each process's peak memory, and redis-server, for the workers.
"""

import argparse
import os
import signal
import sys
import tempfile
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import django
import psycopg


@contextmanager
def own_database(server):
    if not server:
        yield ""
        return
    name = f"resurs_benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, default=10_000)
    parser.add_argument("--database", metavar="URL", help="a PostgreSQL server; else SQLite")
    parser.add_argument("--repeats", type=int, default=20, help="requests for each page")
    options = parser.parse_args()
    # So that `timeout` too leaves no process and no database behind.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit("Stopped."))
    with tempfile.TemporaryDirectory() as folder, own_database(options.database) as url:
        for name in [name for name in os.environ if name.startswith("RESURS_")]:
            del os.environ[name]
        os.environ.update(
            DJANGO_SETTINGS_MODULE="config.settings",
            RESURS_DATA_DIR=folder,
            RESURS_DATABASE_URL=url,
        )
        django.setup()
        from tests.benchmarks.plant.steps import run

        run(options.parts, url, options.repeats)


if __name__ == "__main__":
    main()
