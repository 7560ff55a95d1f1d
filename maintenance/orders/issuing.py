"""Keeps the work orders in step with the approved plan."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from equipment import journal, locks, tree
from equipment.models import Change
from equipment.models.history import EventKind
from equipment.phrases import Phrase
from maintenance.orders.models import PENDING, Origin, Remark, Status, Work, WorkOrder
from maintenance.plans.amending import defer_job, out_of_service
from maintenance.plans.keys import done_keys
from maintenance.plans.models import Job, Plan

NEAR_DAYS = 30
"""A job gets its order this many days ahead."""


@transaction.atomic
def issue_orders(plan: Plan) -> list[WorkOrder]:
    """Moves or withdraws the pending orders, and returns the new ones. Safe to repeat."""
    locks.serialise("plans")
    locks.serialise("orders")
    # Read again, since another plan may have been approved while this one waited for the lock.
    if not Plan.objects.filter(pk=plan.pk, status=Plan.Status.APPROVED).exists():
        return []
    pending = WorkOrder.objects.filter(status__in=PENDING).exclude(job_key="")
    orders = {order.job_key: order for order in pending}
    near = Q(date__lte=timezone.localdate() + timedelta(NEAR_DAYS))
    found = plan.jobs.filter(near | Q(key__in=pending.values("job_key"))).select_related("stop")
    jobs = {job.key: job for job in found}

    dropped = [order for key, order in orders.items() if key not in jobs and _may_withdraw(order)]
    withdraw(dropped, Phrase("Cancelled: the new plan does not need it."))
    _follow(plan, [(orders[key], jobs[key]) for key in orders.keys() & jobs.keys()])
    withdraw_retired()
    withdraw_done(WorkOrder.objects.all())

    settled = orders.keys() | _settled_keys(plan) | done_keys(plan, jobs)
    new = [job for job in jobs.values() if job.key not in settled]
    retired = set(out_of_service(new))
    return _issue(plan, [job for job in new if job not in retired])


def held_dates() -> dict[str, date]:
    """By job key, the dates that people have settled by deferring or starting an order."""
    held = WorkOrder.objects.pending().filter(Q(status=Status.STARTED) | Q(deferred__isnull=False))
    return dict(held.exclude(job_key="").values_list("job_key", "date"))


def closed_keys(plan: Plan) -> set[str]:
    """The plan's jobs whose orders people have completed or cancelled."""
    closed = plan.orders.filter(closed__isnull=False, withdrawn=False)
    return set(closed.values_list("job_key", flat=True))


def withdraw_retired() -> None:
    """Cancels the work that falls after an asset, or its machine, is retired."""
    retiring = WorkOrder.objects.filter(status__in=PENDING, asset__in=tree.retired_ids(date.max))
    if out_of_service(retiring.only("asset", "date")):
        with transaction.atomic():
            locks.serialise("orders")
            withdraw(out_of_service(retiring), Phrase("Cancelled: the asset is retired."))


def withdraw_done(orders: QuerySet[WorkOrder]) -> None:
    """Cancels those whose work is on record by other means, such as a failure."""
    for plan in Plan.objects.filter(status=Plan.Status.APPROVED).only("as_of"):
        found = {o.job_key: o for o in orders.filter(plan=plan, closed=None) if _may_withdraw(o)}
        done = done_keys(plan, found)
        withdraw((found[key] for key in done), Phrase("Cancelled: the work is on record already."))


def withdraw(orders: Iterable[WorkOrder], why: Phrase) -> None:
    orders = list(orders)
    for order in orders:
        _update(order, status=Status.CANCELLED, withdrawn=True, closed=timezone.now())
    Remark.objects.bulk_create(Remark(order=order, what=why) for order in orders)
    _note(Change.Action.UPDATED, orders)


def _may_withdraw(order: WorkOrder) -> bool:
    return order.origin == Origin.PLAN and order.status == Status.OPEN and not order.reopened


def _settled_keys(plan: Plan) -> set[str]:
    """Jobs that people have closed since the plan was made, or whose defect awaits its repair."""
    unknown_to_plan = Q(closed__gte=plan.created) | Q(done_date__gt=plan.as_of)
    closed = WorkOrder.objects.filter(closed__isnull=False, withdrawn=False)
    settled = closed.filter(unknown_to_plan | Q(event=None, follow_ups__status__in=PENDING))
    return set(settled.values_list("job_key", flat=True))


def _follow(plan: Plan, pairs: list[tuple[WorkOrder, Job]]) -> None:
    pairs = [(order, job) for order, job in pairs if order.plan_id != plan.pk]
    moves = []
    for order, job in pairs:
        if order.deferred and order.deferred > plan.created and job.date != order.date:
            defer_job(job, order.date)
        values = _from_job(job)
        if job.date != order.date:
            what = Phrase("Moved by the plan from {old} to {new}.", old=order.date, new=job.date)
            moves.append(Remark(order=order, what=what))
        if order.deferred or order.overdue:
            del values["planned_date"]
        _update(order, **values)
    Remark.objects.bulk_create(moves)
    _note(Change.Action.UPDATED, [order for order, _job in pairs])


def _issue(plan: Plan, jobs: list[Job]) -> list[WorkOrder]:
    """A crack that was reported has an order already, which takes on the plan's repair."""
    reported = WorkOrder.objects.pending().filter(origin=Origin.CRACK, job_key="")
    cracks = {order.asset_id: order for order in reported}
    orders = []
    for job in jobs:
        if job.event_kind == EventKind.REPAIR and job.asset_id in cracks:
            _follow(plan, [(cracks.pop(job.asset_id), job)])
        else:
            orders.append(WorkOrder(asset_id=job.asset_id, origin=Origin.PLAN, **_from_job(job)))
    WorkOrder.objects.bulk_create(orders, batch_size=500)
    _note(Change.Action.CREATED, orders)
    return orders


def _from_job(job: Job) -> dict[str, Any]:
    return {
        "plan_id": job.plan_id,
        "job_key": job.key,
        "action": Work.REPAIR if job.event_kind == EventKind.REPAIR else job.action,
        "date": job.date,
        "planned_date": job.date,
        "latest_date": job.latest_date,
        "reasons": job.reasons,
        "planned_hours": job.hours,
        "planned_cost": job.cost,
        "trade": job.trade,
        "stopped_machine_id": job.stop.asset_id if job.stop else None,
    }


def _update(order: WorkOrder, **values: Any) -> None:
    WorkOrder.objects.filter(pk=order.pk).update(**values)


def _note(action: str, orders: list[WorkOrder]) -> None:
    by_asset: dict[int, list[int]] = {}
    for order in orders:
        by_asset.setdefault(order.asset_id, []).append(order.pk)
    journal.note_many(WorkOrder, action, by_asset)
