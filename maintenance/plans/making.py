"""Makes a draft plan from the records."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any, Self

from django.utils import timezone

from equipment import journal, rules, tree
from equipment.phrases import Phrase, Refusal
from maintenance.planning.schedule import choose_step, make_schedule
from maintenance.planning.timeline import WEEK, Timeline
from maintenance.plans import comparing, limits
from maintenance.plans.amending import check_stop_allowed
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.drafts import Draft, as_draft, store
from maintenance.plans.fingerprints import fingerprint
from maintenance.plans.keys import recorded
from maintenance.plans.models import Job, Plan, current_plan, latest_plan
from maintenance.plans.needs import needs_of
from maintenance.plans.pins import apply_pins, pins_of
from maintenance.plans.units import places
from reliability.assessments.forecasts import forecasts

MOST_DAYS = 9132
"""Twenty-five years."""

_REST_FOR_A_SECOND = 5

Progress = Callable[[float, Phrase], None]


@dataclass(frozen=True)
class Request:
    """What to plan. Whatever is None is left to Resurs."""

    as_of: date | None = None
    horizon_days: int = 365
    step_days: int | None = None
    name: str = ""
    assumptions: Assumptions = field(default_factory=Assumptions)
    # The plan that it takes its pins from and is compared with, by id.
    base: int | None = None
    # Changes to those pins, by job key. None takes a pin away.
    pins: Mapping[str, date | None] = field(default_factory=dict)

    def check(self) -> None:
        rules.check_date("as_of", self.as_of)
        if not 1 <= self.horizon_days <= MOST_DAYS:
            raise Refusal("Enter from 1 to {most} days, which is 25 years.", most=MOST_DAYS).at(
                "horizon_days"
            )
        if self.step_days not in (None, 1, WEEK):
            raise Refusal("A step is 1 day or 7.").at("step_days")

    @classmethod
    def like(cls, plan: Plan) -> Self:
        """The same plan, made again from today's records."""
        as_of = max(plan.as_of, timezone.localdate())
        step = plan.step_days if plan.step_chosen else None
        assumptions = Assumptions.from_json(plan.assumptions)
        return cls(as_of, plan.horizon_days, step, assumptions=assumptions, base=plan.pk)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "as_of": self.as_of and self.as_of.isoformat(),
            "assumptions": self.assumptions.to_json(),
            "pins": {key: day and day.isoformat() for key, day in self.pins.items()},
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        revived: dict[str, Any] = {
            "as_of": stored["as_of"] and date.fromisoformat(stored["as_of"]),
            "assumptions": Assumptions.from_json(stored["assumptions"]),
            "pins": {key: day and date.fromisoformat(day) for key, day in stored["pins"].items()},
        }
        return cls(**stored | revived)


def make_plan(as_of: date | None = None, horizon_days: int = 365, **options: Any) -> Plan:
    """Plans here and now, and stores a draft. `options` are the other fields of `Request`."""
    return store(work_out(Request(as_of, horizon_days, **options)))


def pinning(job: Job, day: date | None) -> Request:
    """The job's plan again, with the job pinned to that day, or with its pin taken away."""
    request = replace(Request.like(job.plan), pins={job.key: day})
    if day is None:
        return request
    timeline = Timeline(request.as_of or job.plan.as_of, request.horizon_days)
    if not 0 <= timeline.day_of(day) < timeline.days:
        last = timeline.date_of(timeline.days - 1)
        raise Refusal("Choose a day from {first} to {last}.", first=timeline.first, last=last).at(
            "date"
        )
    check_stop_allowed(job, day)
    return request


def work_out(request: Request, progress: Progress = lambda share, step: None) -> Draft:
    """With what moved since its base, and what its pins and assumptions cost. Writes nothing."""
    request.check()
    began = time.monotonic()
    draft = _draft(request, progress)
    plan = draft.plan
    plan.base = base = _base(request) or current_plan()
    if base:
        plan.moves = comparing.moves(base, plan, draft.jobs)
    if base and (request.pins or plan.assumptions != base.assumptions) and request.base:
        alike = ("as_of", "horizon_days", "fingerprint")
        if any(getattr(base, name) != getattr(plan, name) for name in alike):
            # Time and other records must not pass for the cost of the change.
            progress(0.9, Phrase("Planning without the change, to compare"))
            unchanged = replace(
                request, pins={}, assumptions=Assumptions.from_json(base.assumptions)
            )
            base = _draft(unchanged, lambda share, step: None).plan
        plan.extra_cost = plan.full_cost - base.full_cost
    rest = _REST_FOR_A_SECOND * (time.monotonic() - began)
    plan.rests_until = timezone.now() + timedelta(seconds=rest)
    progress(0.95, Phrase("Storing the plan"))
    return draft


def _base(request: Request) -> Plan | None:
    return Plan.objects.filter(pk=request.base or 0).defer("warnings", "moves").first()


def _draft(request: Request, progress: Progress) -> Draft:
    # Made first, so that whatever is written during the work counts as later than the plan.
    plan, assumptions = _blank(request), request.assumptions
    pins = pins_of(_base(request) or latest_plan()) | dict(request.pins)
    # With a step left to Resurs, a part's inspections must not depend on the plant's size.
    timeline = Timeline(plan.as_of, request.horizon_days, request.step_days or WEEK)
    counts = recorded(plan.as_of)

    progress(0.02, Phrase("Assessing the parts"))
    known = forecasts(plan.as_of, reliability=assumptions.reliability)
    progress(0.2, Phrase("Finding what each part needs"))
    needs, warnings = needs_of(known, places(timeline, assumptions), timeline)
    warnings += apply_pins(
        zip(known, needs, strict=True), counts, {k: d for k, d in pins.items() if d}, timeline
    )
    parts = {forecast.asset.pk: (forecast.asset, forecast.settings) for forecast in known}
    # They hold every reading, and the solver needs the memory.
    del known
    crews = limits.crews(timeline, assumptions)
    plan.step_days = request.step_days or choose_step(needs, timeline, crews)
    grouping = Phrase("Grouping jobs into stops")
    schedule = make_schedule(
        needs,
        replace(timeline, step=plan.step_days),
        crews,
        limits.budgets(plan.as_of),
        lambda share: progress(0.3 + 0.55 * share, grouping),
    )
    plan.warnings = schedule.warnings + warnings + _not_installed(timeline)
    return as_draft(plan, schedule, parts, counts)


def _blank(request: Request) -> Plan:
    return Plan(
        name=request.name,
        as_of=request.as_of or timezone.localdate(),
        horizon_days=request.horizon_days,
        step_chosen=request.step_days is not None,
        assumptions=request.assumptions.to_json(),
        what_if=bool(request.assumptions),
        fingerprint=fingerprint(),
        created_by=journal.actor(),
    )


def _not_installed(timeline: Timeline) -> list[Phrase]:
    last = timeline.date_of(timeline.days - 1)
    coming = tree.parts().filter(installed__gt=timeline.first, installed__lte=last)
    return [
        Phrase(
            "{code}: it is not installed until {day}. Plans made from then on will have its jobs.",
            code=code,
            day=day,
        )
        for code, day in coming.order_by("code").values_list("code", "installed")
    ]
