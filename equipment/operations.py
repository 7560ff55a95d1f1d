"""Long work with a status and a progress bar, applied once however often it is delivered.

@operation
def make_plan(run: Run, horizon_days: int) -> None:
    run.report(0.5, Phrase("Grouping jobs"))
    with transaction.atomic():
        ...
        run.finish(page=..., resource=...)

start(make_plan, Phrase("Planning"), horizon_days=365)
"""

import json
import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from celery import Task, current_app, shared_task
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from equipment import background, faults, journal, locks
from equipment.models import Operation
from equipment.phrases import Phrase, Refusal
from equipment.records import describe

logger = logging.getLogger(__name__)

UNFINISHED = (Operation.Status.QUEUED, Operation.Status.RUNNING)
MOST_ATTEMPTS = 3
MOST_AT_ONCE = 2
"""In one worker. The others stay queued, and leave its remaining threads to the assessments."""

_KEPT = timedelta(days=30)
_UNEXPECTED = Phrase("An unexpected error stopped the work. The server's log has the details.")
_places = threading.Semaphore(MOST_AT_ONCE)


@dataclass(frozen=True)
class Run:
    operation_id: int

    def report(self, share: float, step: Phrase) -> None:
        """Goes to a file: inside the work's own transaction, nobody could see a row."""
        self._progress_file.parent.mkdir(exist_ok=True)
        draft = self._progress_file.with_suffix(".new")
        draft.write_text(json.dumps([share, step.to_json()]))
        draft.replace(self._progress_file)

    def progress(self) -> tuple[float, Phrase | None]:
        try:
            share, step = json.loads(self._progress_file.read_text())
        except FileNotFoundError:
            return 0.0, None
        return share, Phrase.from_json(step)

    def finish(self, *, page: str, resource: str = "") -> None:
        """Call it in the transaction that stores the result, so that both happen or neither."""
        if not self._end(status=Operation.Status.DONE, page=page, resource=resource):
            # This worker lost its lock with its connection. Raising undoes its result.
            raise Refusal("Another worker has finished this work.")

    def fail(self, error: Phrase) -> None:
        self._end(status=Operation.Status.FAILED, error=error)

    def _end(self, **values: Any) -> bool:
        unfinished = Operation.objects.filter(pk=self.operation_id, status__in=UNFINISHED)
        ended = unfinished.update(finished=timezone.now(), **values)
        self._progress_file.unlink(missing_ok=True)
        return bool(ended)

    @property
    def _progress_file(self) -> Path:
        return settings.DATA_DIR / "progress" / f"{self.operation_id}.json"


def operation(work: Callable[..., None]) -> Task:
    """Makes a Celery task of `work(run, **arguments)`."""

    def task(operation_id: int) -> None:
        if not _places.acquire(blocking=False):
            return
        try:
            attempted = _take(operation_id, work)
        finally:
            _places.release()
        if attempted:
            _send_idle(Operation.Status.QUEUED)

    return shared_task(name=f"{work.__module__}.{work.__name__}")(task)


def start(task: Task, title: Phrase, **arguments: Any) -> Operation:
    """`arguments` must be JSON values."""
    record = Operation.objects.create(
        task=task.name, title=title, arguments=arguments, actor=journal.actor()
    )
    background.send(task, record.pk)
    return record


def resume_unfinished() -> None:
    """Sends again what nobody is working on: the broker dropped it, or its worker was killed."""
    _send_idle(*UNFINISHED)


def forget_old() -> None:
    old = Operation.objects.filter(finished__lt=timezone.now() - _KEPT)
    for pk in old.values_list("pk", flat=True):
        locks.forget(_lock_name(pk))
    old.delete()


def _send_idle(*statuses: str) -> None:
    waiting = Operation.objects.filter(status__in=statuses).order_by("pk")
    for pk, name in waiting.values_list("pk", "task"):
        with locks.holding(_lock_name(pk), wait=False) as idle:
            pass
        if name not in current_app.tasks:
            Run(pk).fail(Phrase("Resurs was upgraded meanwhile. Start the work again."))
        elif idle:
            background.send(current_app.tasks[name], pk)


def _take(operation_id: int, work: Callable[..., None]) -> bool:
    """Returns whether it was there to be taken."""
    with locks.holding(_lock_name(operation_id), wait=False) as won:
        waiting = Operation.objects.filter(pk=operation_id, status__in=UNFINISHED)
        if not won or (record := waiting.first()) is None:
            return False
        _attempt(record, work)
        return True


def _attempt(record: Operation, work: Callable[..., None]) -> None:
    run = Run(record.pk)
    if record.attempts >= MOST_ATTEMPTS:
        run.fail(Phrase("The work was interrupted {count} times.", count=record.attempts))
        return
    record.status, record.attempts = Operation.Status.RUNNING, record.attempts + 1
    record.save(update_fields=["status", "attempts"])
    try:
        with journal.acting_as(record.actor):
            work(run, **record.arguments)
    except Refusal as refusal:
        run.fail(refusal.phrase)
    except ValidationError as error:
        run.fail(Phrase("Not valid: {cause}", cause=describe(error)))
    except Exception as error:
        logger.exception("Operation %s was stopped", record.pk)
        if faults.disk_is_full(error):
            run.fail(faults.DISK_FULL)
        # Without its database it stays unfinished, and the sweep starts it again.
        elif not faults.database_is_away(error):
            run.fail(_UNEXPECTED)


def _lock_name(operation_id: int) -> str:
    return f"operation {operation_id}"
