"""Runs Celery's worker and its clock as threads of the serving process."""

import threading

from celery import beat, signals

from config.celery import app, periodic_tasks

# One thread is always left for assessments while a plan and an import run.
WORKER_THREADS = 3


def beat_service() -> beat.Service:
    app.conf.beat_schedule = periodic_tasks()
    return beat.Service(app, scheduler_cls=beat.Scheduler)


def start_beat_thread() -> None:
    threading.Thread(target=beat_service().start, name="beat", daemon=True).start()


def start_worker_thread() -> None:
    ready = threading.Event()
    worker = app.WorkController(
        pool_cls="threads",
        concurrency=WORKER_THREADS,
        # With a limit, the in-memory transport waits two seconds for each acknowledgement.
        prefetch_multiplier=0,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        ready_callback=lambda consumer: ready.set(),
    )
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
    if not ready.wait(timeout=60):
        raise RuntimeError("The worker thread did not start.")


@signals.setup_logging.connect
def keep_django_logging(**kwargs: object) -> None:
    """Celery replaces the logging set-up unless this signal has a receiver."""
