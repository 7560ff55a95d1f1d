"""A schedule as the rows of a draft plan."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction

from equipment import journal, locks
from equipment.models import Asset, Change
from equipment.models.history import EventKind
from equipment.parts import Settings
from equipment.phrases import Refusal
from maintenance.planning import needs
from maintenance.planning.needs import Obstacle
from maintenance.planning.schedule import Schedule, Stop
from maintenance.planning.timeline import Timeline
from maintenance.plans.keys import INSPECTION, RENEWAL, REPAIR, Counts, Key
from maintenance.plans.lives import renewal_of
from maintenance.plans.models import Action, Job, LateCause, Plan, PlanStop
from maintenance.spares.demand import store_demand
from reliability.maths.arrays import FloatArray

Parts = Mapping[int, tuple[Asset, Settings]]
"""By asset id."""


@dataclass(frozen=True)
class Draft:
    """Not saved yet."""

    plan: Plan
    stops: list[PlanStop]
    jobs: list[Job]
    # Expected in each calendar month, by asset id.
    failures: dict[int, FloatArray]


def as_draft(plan: Plan, schedule: Schedule, parts: Parts, counts: Counts) -> Draft:
    timeline = schedule.timeline
    stops = [stop_row(plan, stop, timeline) for stop in schedule.stops]
    stop_of = {job: row for s, row in zip(schedule.stops, stops, strict=True) for job in s.jobs}
    jobs = [_job(job, *parts[job.need.id], counts, timeline) for job in schedule.jobs]
    for job, row in zip(schedule.jobs, jobs, strict=True):
        row.plan, row.stop = plan, stop_of.get(job)
    plan.job_cost = sum(job.cost for job in jobs)
    plan.stop_cost = sum(stop.cost for stop in stops)
    plan.failure_cost, plan.life_cost = (
        round(schedule.failure_cost, 2),
        round(schedule.life_cost, 2),
    )
    plan.cost = plan.job_cost + plan.stop_cost + plan.failure_cost
    plan.grouping_cost, plan.lower_bound = schedule.grouping_cost, schedule.lower_bound
    return Draft(plan, stops, jobs, schedule.failures)


@transaction.atomic
def store(draft: Draft) -> Plan:
    """An automatic draft takes the place of the one before it."""
    locks.serialise("plans")
    plan = draft.plan
    needed = {job.asset_id for job in draft.jobs} | {stop.asset_id for stop in draft.stops}
    if (needed | draft.failures.keys()) - set(Asset.objects.values_list("pk", flat=True)):
        raise Refusal("An asset was deleted while the plan was being made. Plan again.")
    if plan.automatic:
        discard_automatic()
    plan.base = Plan.objects.filter(pk=plan.base_id or 0).only("pk").first()
    plan.save()
    PlanStop.objects.bulk_create(draft.stops, batch_size=2000)
    Job.objects.bulk_create(draft.jobs, batch_size=2000)
    store_demand(plan, draft.failures)
    journal.note(Plan, Change.Action.CREATED, [plan.pk])
    return plan


def discard_automatic() -> None:
    for plan in Plan.objects.filter(automatic=True, status=Plan.Status.DRAFT).only("pk"):
        discard(plan)


@transaction.atomic
def discard(plan: Plan) -> None:
    locks.serialise("plans")
    if not Plan.objects.filter(pk=plan.pk, status=Plan.Status.DRAFT).exists():
        raise Refusal("Only a draft can be deleted.")
    journal.note(Plan, Change.Action.DELETED, [plan.pk])
    Job.objects.filter(plan=plan).delete()
    Plan.objects.filter(pk=plan.pk).delete()


def stop_row(plan: Plan, stop: Stop, timeline: Timeline) -> PlanStop:
    day = timeline.date_of(stop.day)
    row = PlanStop(plan=plan, asset_id=stop.unit.id or 0, date=day, end=day, cost=stop.cost)
    if window := stop.unit.planned_on(stop.day):
        row.planned, row.name, row.category = True, window.name, window.category
        row.end = timeline.date_of(window.end)
    return row


def _job(
    job: needs.Job, asset: Asset, settings: Settings, counts: Counts, timeline: Timeline
) -> Job:
    if job.inspection:
        series, action, event = INSPECTION, Action.INSPECT.value, EventKind.INSPECTION
    elif job.need.mends:
        series, action, event = REPAIR, Action.SERVICE.value, EventKind.REPAIR
    else:
        series, action = RENEWAL, renewal_of(settings)[0]
        event = EventKind.REPLACEMENT if action == Action.REPLACE else EventKind.RESTORATION
    return Job(
        asset=asset,
        key=str(Key(job.need.id, series, counts[job.need.id, series] + job.place + 1)),
        action=action,
        event_kind=event.value,
        date=timeline.date_of(job.day),
        latest_date=timeline.date_of(job.due) if job.hard and job.due is not None else None,
        strategy=settings.strategy,
        reasons=job.reasons,
        cost=job.work.cost,
        hours=job.work.hours,
        trade=job.work.trade,
        late_cause=_late_cause(job),
        pinned=bool(job.pin and not job.pin.kept),
    )


def _late_cause(job: needs.Job) -> str:
    if not job.late:
        return ""
    if job.pin and job.day:
        return LateCause.PINNED.value
    if causes := [obstacle for obstacle in job.obstacles if obstacle != Obstacle.DAY_OFF]:
        return causes[0].value
    overdue = job.due is not None and job.due < 0
    return (LateCause.OVERDUE if overdue else LateCause.CREW).value
