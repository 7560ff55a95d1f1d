"""Completing an order, undoing that, and reporting a fault: each is one transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment import journal, locks, records
from equipment.models import Asset, Event, Reading
from equipment.models.history import EventKind
from equipment.phrases import Phrase, Refusal
from equipment.recording.fields import check_past
from equipment.terms import RENEWALS
from maintenance.orders import changes, issuing, risk
from maintenance.orders.models import TEXT_LENGTH, Origin, Outcome, Status, Work, WorkOrder
from maintenance.spares import stock
from reliability.assessments.forecasts import forecasts

_DAYS_TO_MEND_A_DEFECT = 7


@dataclass(frozen=True, kw_only=True)
class Report:
    """What the person who did the work, or saw the fault, says."""

    date: date
    outcome: str = ""
    hours: float | None = None
    cost: float | None = None
    findings: str = ""
    readings: Sequence[Reading] = ()
    photos: Sequence[bytes] = ()


class Fault(models.TextChoices):
    DOWN = "down", _("It failed and is still down")
    REPLACED = "replaced", _("It failed and has been replaced")
    CRACK = "crack", _("It works, but has a crack")
    DEFECT = "defect", _("It works, but has another defect")


@transaction.atomic
def complete(order: WorkOrder, report: Report) -> None:
    """Records the event and the readings, and takes the spare. The forecast follows by itself."""
    changes.hold_pending(order)
    _check_day(order.asset, report.date)
    if order.origin == Origin.FAILURE and report.date < order.planned_date:
        raise Refusal("It failed later, on {day}.", day=order.planned_date).at("date")
    order.outcome = _outcome(order, report)
    order.status, order.closed = Status.DONE, timezone.now()
    order.done_date, order.done_by = report.date, journal.actor()
    order.hours, order.cost, order.findings = report.hours, report.cost, report.findings
    order.full_clean(validate_constraints=False)
    if _leaves_a_crack(order, report.date):
        changes.remark(order, Phrase("It does not repair the crack, so no event is recorded."))
    elif order.event_kind:
        _record_event(order)
    # After the event, or a new part's readings would be flagged as too good.
    order.readings.set([records.save_reading(reading) for reading in report.readings])
    if order.outcome == Outcome.REPLACED and stock.take(order.asset.type):
        order.spare = order.asset.type
    records.write(order)
    changes.remark(order, Phrase("Completed."))
    issuing.withdraw_done(order.asset.orders.all())
    if order.outcome in (Outcome.CRACK, Outcome.DEFECT):
        _follow_up(order, report)
    changes.attach(order, report.photos)


@transaction.atomic
def reopen(order: WorkOrder, reason: str = "") -> None:
    """Undoes all that completing it did. Its photos and history stay."""
    changes.hold(order)
    if order.is_pending:
        return
    changes.check_in_service(order.asset, order.date)
    if (
        twin := WorkOrder.objects.pending()
        .exclude(job_key="")
        .filter(job_key=order.job_key)
        .first()
    ):
        if order.status != Status.DONE:
            raise changes.WrongState("{number} is open for the same job.", number=twin.number)
        # It recorded nothing, so the plan's next inspection took its key.
        order.job_key = ""
    event = order.event
    if order.status == Status.DONE:
        _undo(order)
    order.status, order.closed, order.withdrawn, order.reopened = Status.OPEN, None, False, True
    records.write(order)
    if event:
        records.delete(event)
    changes.remark(order, Phrase("Reopened."), reason)


@transaction.atomic
def report_fault(asset: Asset, fault: str, report: Report) -> WorkOrder:
    """A failure is recorded only once the part is renewed: until then it must not look new."""
    locks.serialise("orders")
    _check_day(asset, report.date)
    if fault in (Fault.CRACK, Fault.DEFECT):
        if fault == Fault.CRACK:
            crack = Event(asset=asset, date=report.date, kind=EventKind.CRACK, note=report.findings)
            records.save_event(crack)
        order = changes.create(_defect_order(asset, fault, report))
        changes.attach(order, report.photos)
        return order
    known = asset.orders.pending().filter(origin=Origin.FAILURE).first()
    order = known or changes.create(
        WorkOrder(
            asset=asset,
            origin=Origin.FAILURE,
            action=Work.REPLACE,
            date=report.date,
            description=report.findings,
        )
    )
    if fault == Fault.REPLACED:
        complete(order, replace(report, outcome=Outcome.REPLACED))
    elif known:
        changes.add_report(order, report.findings, report.photos)
    else:
        changes.attach(order, report.photos)
    return order


def guard_event(event: Event) -> None:
    """For `hooks.event_guards`: an order's event says what the order does. It may get an ID."""
    order = WorkOrder.objects.filter(event=event).first()
    for name, value in _event_values(order).items() if order else ():
        if getattr(event, name) != value:
            raise Refusal(
                "{number} recorded this event. Reopen that order to change it.", number=str(order)
            ).at(name)


def _check_day(asset: Asset, day: date) -> None:
    check_past(day)
    if asset.installed and day < asset.installed:
        raise Refusal(
            "{day} is before it was installed, on {installed}.", day=day, installed=asset.installed
        ).at("date")


def _outcome(order: WorkOrder, report: Report) -> str:
    outcomes = order.outcomes
    # A clean inspection moves the guaranteed life out, so findings are never taken for one.
    evident = len(outcomes) == 1 or (order.action == Work.INSPECT and not report.findings)
    outcome = report.outcome or (outcomes[0] if evident else "")
    if outcome not in outcomes:
        names = [each.value for each in outcomes]
        raise Refusal("Say how it ended: one of {names}.", names=names).at("outcome")
    if outcome == Outcome.DEFECT and not report.findings:
        raise Refusal("Describe the defect.").at("findings")
    return outcome


def _leaves_a_crack(order: WorkOrder, day: date) -> bool:
    """A `repair` on record closes an open crack, so the repair of anything else records none."""
    if order.event_kind != EventKind.REPAIR or order.origin in (Origin.CRACK, Origin.PLAN):
        return False
    if order.origin == Origin.MANUAL:
        others = order.asset.orders.pending().filter(origin__in=(Origin.CRACK, Origin.PLAN))
        return others.filter(action=Work.REPAIR).exists()
    return any(forecast.crack for forecast in forecasts(day, [order.asset_id]))


def _record_event(order: WorkOrder) -> None:
    event = Event(**_event_values(order))
    if event.kind in RENEWALS:
        order.life_used = risk.life_used(order.asset, event.date)
    order.event = records.save_event(event)


def _event_values(order: WorkOrder) -> dict[str, Any]:
    note = ": ".join(filter(None, [order.number, order.findings or order.description]))
    return {
        "asset": order.asset,
        # A life ends on the day of the failure, however long the repair took.
        "date": order.planned_date if order.event_kind == EventKind.FAILURE else order.done_date,
        "kind": order.event_kind,
        "hours": order.hours,
        "cost": order.cost,
        "note": note[:TEXT_LENGTH],
    }


def _follow_up(inspection: WorkOrder, report: Report) -> None:
    if inspection.follow_ups.exclude(status=Status.CANCELLED).exists():
        return
    order = _defect_order(inspection.asset, inspection.outcome, report)
    order.found_by = inspection
    changes.create(order)


def _defect_order(asset: Asset, origin: str, report: Report) -> WorkOrder:
    last_in_service = changes.retirement(asset) - timedelta(1)
    return WorkOrder(
        asset=asset,
        origin=origin,
        action=Work.REPAIR,
        date=min(report.date + timedelta(_DAYS_TO_MEND_A_DEFECT), last_in_service),
        description=report.findings,
    )


def _undo(order: WorkOrder) -> None:
    order.undone = {
        "date": str(order.done_date),
        "outcome": order.outcome,
        "hours": order.hours,
        "cost": order.cost,
        "findings": order.findings,
    }
    for reading in order.readings.filter(voided=False):
        records.void_reading(reading, order.number)
    stock.put_back(order.spare, 1)
    unstarted = order.follow_ups.filter(status=Status.OPEN)
    issuing.withdraw(unstarted, Phrase("Cancelled: the inspection was reopened."))
    order.done_date = order.hours = order.cost = order.life_used = order.event = order.spare = None
    order.done_by = order.outcome = order.findings = ""
