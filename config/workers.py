"""Runs Celery's worker and its clock as threads of this process."""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from celery import beat, signals
from django.db import close_old_connections

from config.celery import app, periodic_tasks
from equipment import background, operations

logger = logging.getLogger(__name__)

# Beside the operations, one for a plan that follows the records and one for assessments.
_THREADS = operations.MOST_AT_ONCE + 2


class _Scheduler(beat.Scheduler):
    """Celery's own stops ticking while it waits for a broker, and logs a stack for each miss."""

    producer = None

    def apply_entry(self, entry: beat.ScheduleEntry, producer: None = None) -> None:
        background.send_now(app.tasks[entry.task], **entry.options)


def start(*, worker: bool, clock: bool, when_ready: Callable[[], None] = lambda: None) -> None:
    """`when_ready` is called once the worker has reached the broker."""
    app.conf.beat_schedule = periodic_tasks()
    if worker:
        # A thread waits this long after each query, and each row of SQLite's, while another
        # computes. The default of 5 ms would keep a forecast waiting for seconds during a plan.
        sys.setswitchinterval(0.0005)
        # A thread keeps its connection, and drops it if the database was restarted meanwhile.
        signals.task_prerun.connect(_check_connections)
        controller = app.WorkController(
            pool_cls="threads",
            concurrency=_THREADS,
            # With a limit, a pool of threads waits a second or two for each acknowledgement.
            prefetch_multiplier=0,
            without_heartbeat=True,
            without_mingle=True,
            without_gossip=True,
            ready_callback=lambda consumer: when_ready(),
        )
        _keep_running("worker", controller.start)
    if clock:
        _keep_running("beat", beat.Service(app, scheduler_cls=_Scheduler).start)


def run_until_stopped(
    main: Callable[[], object] = lambda: threading.Event().wait(),
    at_end: Callable[[], None] | None = None,
) -> NoReturn:
    """Ends the process on SIGTERM or Ctrl-C. Work in progress is undone, and resumed later."""
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda number, frame: sys.exit())
    with suppress(SystemExit):
        main()
    if at_end:
        at_end()
    # Python's own exit would wait for every running task.
    os._exit(0)


def _keep_running(name: str, loop: Callable[[], None]) -> None:
    """A process that has lost one of these ends, so that its supervisor starts another."""

    def run() -> None:
        try:
            loop()
        except Exception:
            logger.exception("The %s thread failed", name)
        os._exit(1)

    threading.Thread(target=run, name=name, daemon=True).start()


def _check_connections(**kwargs: object) -> None:
    close_old_connections()


@signals.setup_logging.connect
def _keep_django_logging(**kwargs: object) -> None:
    """Celery replaces the logging set-up unless this signal has a receiver."""
