from celery import shared_task

from equipment import operations
from equipment.web import files


@shared_task(every=5)
def resume_operations() -> None:
    operations.resume_unfinished()


@shared_task(every=3600)
def forget_old_operations() -> None:
    operations.forget_old()
    files.discard_old()
