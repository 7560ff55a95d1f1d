"""The Celery app. A task declared with `every=SECONDS` is also run at that interval."""

from typing import Any

from celery import Celery

app = Celery("resurs")
app.config_from_object("django.conf:settings", namespace="CELERY")


def periodic_tasks() -> dict[str, dict[str, Any]]:
    """The schedule for beat. A run that waits past the next one is dropped."""
    app.loader.import_default_modules()
    return {
        name: {"task": name, "schedule": task.every, "options": {"expires": task.every}}
        for name, task in app.tasks.items()
        if getattr(task, "every", None)
    }
