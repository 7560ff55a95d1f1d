"""The two changes that the approved plan takes without a new version, as its orders do."""

from collections.abc import Iterable
from datetime import date
from typing import TypeVar

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from equipment import journal, locks, tree
from equipment.models import Change
from equipment.parts import settings_of
from equipment.phrases import Phrase, Refusal
from maintenance.orders.models import WorkOrder
from maintenance.planning.schedule import Stop
from maintenance.planning.timeline import Timeline
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.drafts import stop_row
from maintenance.plans.models import Action, Job, LateCause, Plan, PlanStop
from maintenance.plans.units import unit_of
from maintenance.spares.demand import add_spending

_Work = TypeVar("_Work", Job, WorkOrder)


def check_stop_allowed(job: Job, day: date) -> None:
    settings, timeline = settings_of(job.asset), Timeline(day, 1)
    stops = settings.inspection_needs_stop if job.action == Action.INSPECT else settings.needs_stop
    if not stops:
        return
    unit = unit_of(job.asset, timeline, Assumptions.from_json(job.plan.assumptions))
    if closed := unit.forbidden_on(0):
        raise Refusal(
            "Stops are forbidden from {start} to {end}. Choose another day.",
            start=timeline.date_of(closed.start),
            end=timeline.date_of(closed.end),
        ).at("date")


def defer_job(job: Job, day: date) -> None:
    """Moves it with its stop and its costs. The other jobs wait for the next plan."""
    plan, left = Plan.objects.get(pk=job.plan_id), job.stop
    add_spending(plan, job.asset, job.date, jobs=-job.cost)
    add_spending(plan, job.asset, day, jobs=job.cost)
    warnings = [warning for warning in plan.warnings if not _calls_late(warning, job)]
    moved = Phrase("Its work order was moved from {day}. The reasons for that day:", day=job.date)
    job.date, job.reasons, job.late_cause = day, [moved, *job.reasons], ""
    if job.latest_date and day > job.latest_date:
        job.late_cause = LateCause.PINNED
        late = Phrase(
            "{code}: the job is late. Its limit is {due} and it was deferred to {day}.",
            code=job.asset.code,
            due=job.latest_date,
            day=day,
        )
        warnings.insert(0, late)
    Plan.objects.filter(pk=plan.pk).update(warnings=warnings, amended=timezone.now())
    if left:
        _join_stop(plan, job)
    job.save()
    _leave_stop(plan, job, left)
    journal.note(Plan, Change.Action.UPDATED, [plan.pk])


def out_of_service(work: Iterable[_Work]) -> list[_Work]:
    """Those of the jobs or orders whose asset is retired by their date, or by today."""
    work = list(work)
    today, ends = timezone.localdate(), tree.retirements() if work else {}
    return [item for item in work if max(item.date, today) >= ends.get(item.asset_id, date.max)]


def drop_retired_jobs() -> None:
    """Takes out the jobs to come that fall after their asset is retired, and says so."""
    coming = Job.objects.filter(plan__status=Plan.Status.APPROVED, date__gte=timezone.localdate())
    retiring = coming.filter(asset__in=tree.retired_ids(date.max))
    if not out_of_service(retiring.only("asset", "date")):
        return
    with transaction.atomic():
        locks.serialise("plans")
        plan = Plan.objects.get(status=Plan.Status.APPROVED)
        jobs = out_of_service(retiring.select_related("asset"))
        for job in jobs:
            left = job.stop
            job.delete()
            _charge(plan, job, job.date, jobs=-job.cost)
            _leave_stop(plan, job, left)
        gone = [
            Phrase("{code} is retired, so its later jobs were taken out.", code=code)
            for code in sorted({job.asset.code for job in jobs})
        ]
        warnings = [*gone, *plan.warnings]
        Plan.objects.filter(pk=plan.pk).update(warnings=warnings, amended=timezone.now())
        journal.note(Plan, Change.Action.UPDATED, [plan.pk])


def _calls_late(warning: Phrase, job: Job) -> bool:
    """Whether it is the planner's, or an earlier deferral's, warning of the job's present date."""
    about = {"code": job.asset.code, "due": job.latest_date, "day": job.date}
    return all(warning.values.get(name) == value for name, value in about.items())


def _leave_stop(plan: Plan, job: Job, stop: PlanStop | None) -> None:
    if stop and not stop.jobs.exists():
        _charge(plan, job, stop.date, stops=-stop.cost)
        stop.delete()


def _join_stop(plan: Plan, job: Job) -> None:
    timeline = Timeline(job.date, 1)
    unit = unit_of(job.asset, timeline, Assumptions())
    job.stop = plan.stops.filter(asset=unit.id or 0, date=job.date).first()
    if unit.id and not job.stop:
        job.stop = stop = stop_row(plan, Stop(unit, 0, []), timeline)
        stop.save()
        _charge(plan, job, stop.date, stops=stop.cost)


def _charge(plan: Plan, job: Job, day: date, *, jobs: float = 0, stops: float = 0) -> None:
    Plan.objects.filter(pk=plan.pk).update(
        job_cost=F("job_cost") + jobs,
        stop_cost=F("stop_cost") + stops,
        cost=F("cost") + jobs + stops,
    )
    add_spending(plan, job.asset, day, jobs=jobs, stops=stops)
