"""Sends Celery tasks. The database is the record: a sweep repeats what the broker dropped."""

import logging
import time
from collections.abc import Callable
from typing import Any

from celery import Task
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)

# After a failure, so that a silent broker does not make every write wait for its time-out.
_REST_SECONDS = 5
_resting_until = 0.0


def send(task: Task, *ids: Any) -> None:
    """Queues the task once the transaction commits. A dead broker does not fail the write."""
    transaction.on_commit(lambda: _deliver(task, *ids))


def send_through(deliver: Callable[..., None]) -> None:
    """From now on, `send` passes this process's tasks to that, and not to the broker."""
    global _deliver
    _deliver = deliver


def send_now(task: Task, *ids: Any, **options: Any) -> None:
    """Drops the task while the broker is down. `options` are those of `apply_async`."""
    global _resting_until
    if time.monotonic() < _resting_until:
        return
    try:
        task.apply_async(ids, retry=False, **options)
    except OperationalError as error:
        _resting_until = time.monotonic() + _REST_SECONDS
        logger.warning("The broker is down, and work waits for it: %s", error)


_deliver: Callable[..., None] = send_now
