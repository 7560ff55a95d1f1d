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
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from celery import Task, current_app, shared_task
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from equipment import background, journal, locks
from equipment.models import Operation
from equipment.phrases import Phrase, Refusal
from equipment.records import describe

logger = logging.getLogger(__name__)

UNFINISHED = (Operation.Status.QUEUED, Operation.Status.RUNNING)
MOST_ATTEMPTS = 3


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
        self._end(status=Operation.Status.DONE, page=page, resource=resource)

    def fail(self, error: Phrase) -> None:
        self._end(status=Operation.Status.FAILED, error=error)

    def _end(self, **values: Any) -> None:
        unfinished = Operation.objects.filter(pk=self.operation_id, status__in=UNFINISHED)
        unfinished.update(finished=timezone.now(), **values)
        self._progress_file.unlink(missing_ok=True)

    @property
    def _progress_file(self) -> Path:
        return settings.DATA_DIR / "progress" / f"{self.operation_id}.json"


def operation(work: Callable[..., None]) -> Task:
    """Makes a Celery task of `work(run, **arguments)`."""

    def task(operation_id: int) -> None:
        with locks.holding(f"operation {operation_id}", wait=False) as won:
            waiting = Operation.objects.filter(pk=operation_id, status__in=UNFINISHED)
            if won and (record := waiting.first()):
                _attempt(record, work)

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
    for pk, name in Operation.objects.filter(status__in=UNFINISHED).values_list("pk", "task"):
        with locks.holding(f"operation {pk}", wait=False) as idle:
            pass
        if idle:
            background.send(current_app.tasks[name], pk)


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
    except Exception:
        logger.exception("Operation %s failed", record.pk)
        run.fail(Phrase("An unexpected error stopped the work. The server's log has the details."))
