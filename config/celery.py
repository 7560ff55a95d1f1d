"""The Celery app. A task declared with `every=SECONDS` is also run at that interval."""

import math
import time
from datetime import UTC, datetime
from typing import Any

from celery import Celery, Task, signals
from celery.exceptions import Ignore

_last_start: dict[str, float] = {}


class _Task(Task):
    """Tasks read their work from the database, so one run answers every message before it."""

    def before_start(self, task_id: str, args: Any, kwargs: Any) -> None:
        call = f"{self.name}{args}{kwargs}"
        if _last_start.get(call, -math.inf) > self.request.get("received", math.inf):
            raise Ignore
        _last_start[call] = time.monotonic()


@signals.task_received.connect
def _note_arrival(request: Any, **kwargs: object) -> None:
    request.request_dict["received"] = time.monotonic()


app = Celery("resurs", task_cls=_Task)
app.config_from_object("django.conf:settings", namespace="CELERY")
# Otherwise every thread but this one gets an app with Celery's own default broker.
app.set_default()


def periodic_tasks() -> dict[str, dict[str, Any]]:
    """The schedule for beat. All run at the start. A run not taken by the next is dropped."""
    app.loader.import_default_modules()
    return {
        name: {
            "task": name,
            "schedule": task.every,
            "last_run_at": datetime.fromtimestamp(0, UTC),
            "options": {"expires": task.every},
        }
        for name, task in app.tasks.items()
        if getattr(task, "every", None)
    }
