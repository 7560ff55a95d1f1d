from typing import Any

from celery import shared_task
from django.db import transaction
from django.urls import reverse

from equipment import operations
from equipment.models import Operation
from equipment.operations import Run, operation
from equipment.phrases import Phrase
from maintenance.plans import following
from maintenance.plans.drafts import store
from maintenance.plans.making import Request, work_out


def start_planning(request: Request) -> Operation:
    request.check()
    return operations.start(plan_in_background, Phrase("Planning"), request=request.to_json())


@operation
def plan_in_background(run: Run, request: dict[str, Any]) -> None:
    draft = work_out(Request.from_json(request), run.report)
    with transaction.atomic():
        plan = store(draft)
        run.finish(
            page=plan.get_absolute_url(), resource=reverse("api:plan-detail", args=[plan.pk])
        )


@shared_task(every=10)
def follow_records() -> None:
    following.follow_records()
