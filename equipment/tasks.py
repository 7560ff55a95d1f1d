from celery import shared_task

from equipment import operations


@shared_task(every=10)
def resume_operations() -> None:
    operations.resume_unfinished()
