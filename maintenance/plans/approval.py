"""Makes a draft the plan that the plant works to."""

from django.db import transaction
from django.utils import timezone

from equipment import journal, locks, records
from equipment.phrases import Refusal
from maintenance.orders.issuing import issue_orders
from maintenance.plans.drafts import discard_automatic
from maintenance.plans.models import Plan


@transaction.atomic
def approve(plan: Plan) -> Plan:
    """Supersedes the plan that was approved. Approving twice changes nothing."""
    locks.serialise("plans")
    stored = Plan.objects.filter(pk=plan.pk).first()
    if stored is None:
        raise Refusal("{name} has been deleted meanwhile.", name=str(plan))
    if stored.what_if:
        raise Refusal("A what-if cannot be approved. Change the records, then make a new plan.")
    if stored.status == Plan.Status.SUPERSEDED:
        raise Refusal("{name} has been superseded. Make a new plan.", name=str(plan))
    if stored.status == Plan.Status.DRAFT:
        for previous in Plan.objects.filter(status=Plan.Status.APPROVED):
            previous.status = Plan.Status.SUPERSEDED
            records.write(previous)
        stored.status = Plan.Status.APPROVED
        stored.approved, stored.approved_by = timezone.now(), journal.actor()
        records.write(stored)
        discard_automatic()
        issue_orders(stored)
    plan.refresh_from_db()
    return plan
