"""Keeps a fresh draft beside a plan whose records have changed."""

import logging
from dataclasses import replace
from datetime import timedelta
from operator import attrgetter

from django.db import transaction
from django.utils import timezone

from equipment import journal, locks
from equipment.models import Change
from equipment.phrases import Refusal
from maintenance.plans import drafts
from maintenance.plans.comparing import changed_keys
from maintenance.plans.fingerprints import fingerprint
from maintenance.plans.making import Request, work_out
from maintenance.plans.models import Plan, current_plan, latest_plan
from reliability.assessments import storing

logger = logging.getLogger(__name__)

_REST_AFTER_FAILURE = timedelta(minutes=10)
_JOB_FACTS = ("action", "latest_date", "cost", "hours", "trade", "pinned")


def follow_records() -> None:
    """Safe to run at any time. At most one automatic draft is kept."""
    with locks.holding("following the records", wait=False) as won:
        if not won or (plan := latest_plan()) is None:
            return
        now = fingerprint()
        _mark(now)
        if plan.fingerprint == now or plan.rests_until > timezone.now():
            return
        # A whole plant that waits for its assessment comes first.
        if storing.stale_assets().count() > storing.CHUNK:
            return
        # Set first, so that a plan that cannot be made is not tried again and again.
        Plan.objects.filter(pk=plan.pk).update(rests_until=timezone.now() + _REST_AFTER_FAILURE)
        try:
            _replan(plan)
        except Refusal as refusal:
            logger.warning("No fresh draft could be made: %s", refusal)


@transaction.atomic
def _mark(now: str) -> None:
    live = Plan.objects.exclude(status=Plan.Status.SUPERSEDED)
    for outdated, plans in (
        (True, live.exclude(fingerprint=now)),
        (False, live.filter(fingerprint=now)),
    ):
        if ids := list(plans.exclude(outdated=outdated).values_list("pk", flat=True)):
            Plan.objects.filter(pk__in=ids).update(outdated=outdated)
            journal.note(Plan, Change.Action.UPDATED, ids)


def _replan(plan: Plan) -> None:
    draft = work_out(replace(Request.like(plan), base=None))
    fresh = draft.plan
    fresh.automatic = True
    same = [old.pk for old in {current_plan(), plan} if old and _says_the_same(old, draft)]
    with transaction.atomic():
        locks.serialise("plans")
        if latest_plan() != plan:
            return
        Plan.objects.filter(pk__in=same).update(fingerprint=fresh.fingerprint)
        if plan.automatic and set(same) - {plan.pk}:
            drafts.discard_automatic()
        elif plan.pk not in same:
            drafts.store(draft)
        Plan.objects.filter(pk=plan.pk).update(rests_until=fresh.rests_until)
        _mark(fresh.fingerprint)


def _says_the_same(old: Plan, draft: drafts.Draft) -> bool:
    """Most records change no job, and then the plan is not out of date after all."""
    new = draft.plan
    if new.last_day < old.last_day:
        return False
    if (new.as_of - old.as_of).days > old.horizon_days / 2 or _words(new) - _words(old):
        return False
    if changed_keys(old, new, {job.key: job.date for job in draft.jobs}):
        return False
    before = {key: facts for key, *facts in old.jobs.values_list("key", "stop__cost", *_JOB_FACTS)}
    return all(
        before[job.key] == [job.stop and job.stop.cost, *attrgetter(*_JOB_FACTS)(job)]
        for job in draft.jobs
        if job.key in before
    )


def _words(plan: Plan) -> set[str]:
    return set(map(str, plan.warnings))
