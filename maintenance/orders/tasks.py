from celery import shared_task

from equipment import background, tree
from equipment.models import Asset
from maintenance.orders import issuing
from maintenance.plans.amending import drop_retired_jobs
from maintenance.plans.models import Plan


@shared_task(every=300)
def issue_near_orders() -> None:
    withdraw_retired_work()
    for plan in Plan.objects.filter(status=Plan.Status.APPROVED).defer("warnings", "moves"):
        issuing.issue_orders(plan)


@shared_task
def withdraw_retired_work() -> None:
    issuing.withdraw_retired()
    drop_retired_jobs()


def follow_the_register(ids: set[int]) -> None:
    """For `hooks.when_stale`. Retiring or moving an asset makes everything under it stale."""
    if Asset.objects.filter(pk__in=tree.lineage_ids(ids), retired__isnull=False).exists():
        background.send(withdraw_retired_work)
