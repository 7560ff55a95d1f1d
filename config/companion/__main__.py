"""The companion itself: a worker and its clock, on Celery's in-memory transport."""

import json
import signal
import sys

from config import cli
from config.celery import app


def _queue_tasks() -> None:
    for line in sys.stdin.buffer:
        if line.endswith(b"\n"):  # A killed server may leave half of one.
            name, ids = json.loads(line)
            app.tasks[name].apply_async(ids)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C while it starts needs no stack.
    cli.set_up()
    from config import workers

    workers.start(worker=True, clock=True)
    workers.run_until_stopped(_queue_tasks)


if __name__ == "__main__":
    main()
