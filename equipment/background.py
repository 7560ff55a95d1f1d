"""Sends Celery tasks. The database is the record: a sweep repeats what the broker dropped."""

import logging
from typing import Any

from celery import Task
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def send(task: Task, *ids: Any) -> None:
    """Queues the task once the transaction commits. A dead broker does not fail the write."""

    def queue() -> None:
        try:
            task.apply_async(ids, retry=False)
        except OperationalError as error:
            logger.warning("%s waits for the next sweep: the broker is down (%s)", task.name, error)

    transaction.on_commit(queue)
