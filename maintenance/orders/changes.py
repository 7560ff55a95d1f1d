"""What people do to an order short of completing it. Each raises `Refusal` and writes nothing."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Min
from django.utils import timezone

from equipment import journal, locks, records, rules, tree
from equipment.access import Ability, can
from equipment.models import Asset, Change
from equipment.parts import settings_of
from equipment.phrases import Phrase, Refusal
from maintenance.orders.models import Photo, Remark, Status, Work, WorkOrder
from maintenance.plans.amending import check_stop_allowed, defer_job
from maintenance.plans.models import Job, Plan


class WrongState(Refusal):
    """The request is sound, but the order's status does not allow it."""


def hold(order: WorkOrder) -> None:
    """Reads the order anew, once no other transaction can change orders before this one ends."""
    locks.serialise("orders")
    order.refresh_from_db()


def hold_pending(order: WorkOrder) -> None:
    hold(order)
    if order.status == Status.DONE:
        raise WrongState(
            "{number} was completed on {day} by {name}. Add a report to it, or reopen it.",
            number=order.number,
            day=order.done_date,
            name=order.done_by or "Resurs",
        )
    if order.status == Status.CANCELLED:
        raise WrongState("{number} is cancelled. Reopen it first.", number=order.number)


def remark(order: WorkOrder, what: Phrase, text: str = "") -> None:
    Remark.objects.create(order=order, author=journal.actor(), what=what, text=text)


def attach(order: WorkOrder, photos: Iterable[bytes]) -> None:
    """Takes what `photos.as_jpeg` gave. Call it last: a rollback does not remove files."""
    paths: list[Path] = []
    try:
        for content in photos:
            photo = Photo(order=order)
            photo.file.name = photo.file.field.generate_filename(photo, "photo.jpg")
            paths.append(path := Path(photo.file.path))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            photo.save()
    except OSError:
        # Each retry on a full disk would leave another piece of a file.
        for path in paths:
            path.unlink(missing_ok=True)
        raise


def retirement(asset: Asset) -> date:
    """Its own, or that of anything above it if that is sooner. `date.max` if there is none."""
    line = Asset.objects.filter(pk__in=tree.lineage_ids([asset.pk]))
    return line.aggregate(first=Min("retired"))["first"] or date.max


def check_in_service(asset: Asset, day: date, field: str = "asset") -> None:
    """An order that fails this would be cancelled at once."""
    if max(day, timezone.localdate()) >= (retired := retirement(asset)):
        raise Refusal("{code} is retired as of {day}.", code=asset.code, day=retired).at(field)


def check_may_reopen(user: object, order: WorkOrder) -> None:
    """A mechanic may correct a completion, but not overrule a planner who cancelled."""
    if order.status == Status.CANCELLED and not can(user, Ability.EDIT):
        raise PermissionDenied


@transaction.atomic
def create(order: WorkOrder) -> WorkOrder:
    """An order made by hand. Hours and cost that are not given come from the part's settings."""
    locks.serialise("orders")
    settings = settings_of(order.asset)
    restored = settings.job_cost if settings.restoration_cost is None else settings.restoration_cost
    hours, cost = {
        Work.INSPECT.value: (settings.inspection_hours, settings.inspection_cost),
        Work.RESTORE.value: (settings.job_hours, restored),
        Work.REPAIR.value: (None, None),
    }.get(order.action, (settings.job_hours, settings.job_cost))
    order.planned_hours = hours if order.planned_hours is None else order.planned_hours
    order.planned_cost = cost if order.planned_cost is None else order.planned_cost
    order.planned_date, order.trade = order.date, order.trade or settings.trade
    rules.check_date("date", order.date)
    rules.check_date("latest_date", order.latest_date)
    check_in_service(order.asset, order.date)
    _check_assignee(order.assignee)
    _check_external_id(order)
    order.full_clean(validate_constraints=False)
    records.write(order)
    remark(order, Phrase("Made."))
    return order


@transaction.atomic
def link(order: WorkOrder, external_id: str) -> None:
    hold(order)
    order.external_id = external_id
    _check_external_id(order)
    records.write(order)


@transaction.atomic
def assign(order: WorkOrder, user: Any) -> None:
    """None leaves it to anyone."""
    hold_pending(order)
    _check_assignee(user)
    order.assignee = user
    if records.write(order):
        unassigned = Phrase("Left unassigned.")
        remark(order, Phrase("Assigned to {name}.", name=str(user)) if user else unassigned)


@transaction.atomic
def start(order: WorkOrder, user: Any) -> None:
    """Whoever starts an unassigned order takes it."""
    hold_pending(order)
    order.status, order.assignee = Status.STARTED, order.assignee or user
    if records.write(order):
        remark(order, Phrase("Started."))


@transaction.atomic
def defer(order: WorkOrder, day: date, reason: str) -> None:
    locks.serialise("plans")
    hold_pending(order)
    if order.deferred and day == order.date:
        return
    check_deferral(order, day)
    remark(order, Phrase("Deferred from {old} to {new}.", old=order.date, new=day), reason)
    order.date, order.deferred = day, timezone.now()
    if job := _approved_job(order):
        defer_job(job, day)
        order.reasons = job.reasons
    records.write(order)
    # The next plan has to hold this date.
    records.mark_stale([order.asset_id])


def check_deferral(order: WorkOrder, day: date) -> None:
    rules.check_date("date", day)
    if day < timezone.localdate():
        raise Refusal("{day} is in the past.", day=day).at("date")
    if day <= order.date:
        raise Refusal("Give a day after {day}, its present date.", day=order.date).at("date")
    check_in_service(order.asset, day, "date")
    if job := _approved_job(order):
        check_stop_allowed(job, day)


@transaction.atomic
def cancel(order: WorkOrder, reason: str) -> None:
    hold(order)
    if order.status == Status.CANCELLED:
        return
    hold_pending(order)
    order.status, order.closed = Status.CANCELLED, timezone.now()
    records.write(order)
    remark(order, Phrase("Cancelled."), reason)


@transaction.atomic
def add_report(order: WorkOrder, text: str, photos: Iterable[bytes] = ()) -> None:
    """In any status, and no date moves."""
    remark(order, Phrase("Report."), text)
    journal.note(WorkOrder, Change.Action.UPDATED, [order.pk], asset_id=order.asset_id)
    attach(order, photos)


def _approved_job(order: WorkOrder) -> Job | None:
    approved = Plan.objects.filter(status=Plan.Status.APPROVED)
    return Job.objects.filter(plan__in=approved, key=order.job_key).first()


def _check_assignee(user: Any) -> None:
    if user and not (user.is_active and can(user, Ability.RECORD)):
        raise Refusal("{name} may not record work.", name=str(user)).at("assignee")


def _check_external_id(order: WorkOrder) -> None:
    others = WorkOrder.objects.exclude(pk=order.pk).filter(external_id=order.external_id)
    if order.external_id and others.exists():
        raise Refusal("“{id}” is in use already.", id=order.external_id).at("external_id")
