import threading

from celery import shared_task
from django.db import transaction

from equipment import background
from reliability.assessments import storing
from reliability.learning import priors

# A write to so few assets has someone waiting for its result.
_MOST_URGENT = 50
_MOST_HELPERS = 16

_thread = threading.local()
# A second thread on the chunks would gain nothing under the GIL, and keep urgent work waiting.
_on_the_chunks = threading.Lock()


def wake(ids: set[int]) -> None:
    """Queues one sweep for the transaction, however many records it writes."""

    def send() -> None:
        unsent, _thread.unsent = _thread.unsent, set()
        if unsent:
            background.send(assess_stale, *(sorted(unsent) if len(unsent) <= _MOST_URGENT else ()))

    _thread.unsent = getattr(_thread, "unsent", set()) | ids
    transaction.on_commit(send)


@shared_task(every=5)
def assess_stale(*urgent: int) -> None:
    """The `urgent` assets at once, even while the whole plant is being assessed; then the rest."""
    priors.refresh_unlearned()
    storing.refresh_assets(urgent)
    assess_chunks(helpers=_MOST_HELPERS)


@shared_task
def assess_chunks(helpers: int = 0) -> None:
    """Takes each stale chunk that no other worker has, and calls up to `helpers` to do the same."""
    if not _on_the_chunks.acquire(blocking=False):
        return
    try:
        chunks = storing.stale_chunks()
        for _ in chunks[1 : 1 + helpers]:
            background.send(assess_chunks)
        for chunk in chunks:
            storing.refresh_chunk(chunk)
    finally:
        _on_the_chunks.release()
