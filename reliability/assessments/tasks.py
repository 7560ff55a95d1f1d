import threading

from celery import shared_task
from django.db import transaction

from equipment import background
from reliability.assessments import storing
from reliability.learning import priors

_thread = threading.local()


def wake() -> None:
    """Queues one sweep for the transaction, however many records it writes."""

    def send() -> None:
        if _thread.unsent:
            _thread.unsent = False
            background.send(assess_stale)

    _thread.unsent = True
    transaction.on_commit(send)


@shared_task(every=5)
def assess_stale() -> None:
    """Hands all but one of the stale chunks to other workers."""
    priors.refresh_unlearned()
    chunks = storing.stale_chunks()
    for chunk in chunks[1:]:
        background.send(assess_chunk, chunk)
    if chunks:
        storing.refresh_chunk(chunks[0])


@shared_task
def assess_chunk(chunk: int) -> None:
    storing.refresh_chunk(chunk)
