"""How each strategy turns a part's forecast into due days and inspections."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from equipment.models import Strategy
from equipment.models.register import Cycle as CycleKind
from equipment.phrases import Phrase
from equipment.terms import DAYS_PER_UNIT, unit_name
from maintenance.planning.cycles import Cycle, FixedCycle, FloatingCycle
from maintenance.planning.needs import Series
from maintenance.planning.risks import DAYS, Outlook, outlooks
from maintenance.planning.series import Guarantee, Halving
from maintenance.planning.timeline import Timeline
from maintenance.plans.lives import Prospect, renewal_of
from reliability.assessments.results import Forecast
from reliability.maths import safety


@dataclass(frozen=True, slots=True)
class Case:
    forecast: Forecast
    prospect: Prospect | None
    timeline: Timeline
    # Its part of its machine's stop cost.
    stop_share: float

    @property
    def code(self) -> str:
        return self.forecast.asset.code

    def day(self, when: date | None) -> int | None:
        return None if when is None else self.timeline.day_of(when)


@dataclass(slots=True)
class Rule:
    """With neither `due` nor `outlooks`, the part needs no renewal."""

    reason: Phrase | None = None
    due: int | None = None
    cycle: Cycle | None = None
    outlooks: tuple[Outlook, Outlook] | None = None
    present: Series | None = None
    fresh: Series | None = None
    warnings: list[Phrase] = field(default_factory=list)


def rule_for(case: Case) -> Rule:
    forecast = case.forecast
    strategy = forecast.settings.strategy
    if strategy == Strategy.RUN_TO_FAILURE:
        return Rule()
    if forecast.state == safety.UNKNOWN:
        return _with_no_forecast(case)
    rule = _BY_STRATEGY[strategy](case)
    limit = case.day(forecast.limit_date)
    if forecast.usage == 0 and rule.due is None:
        stands = Phrase("{code}: its meter stands still, so no job is planned.", code=case.code)
        rule.warnings.append(stands)
    worn_out = forecast.by_readings and forecast.state == safety.CRITICAL
    if worn_out and limit is not None and (rule.due is None or limit < rule.due):
        cycle = rule.cycle or (rule.outlooks and _every(rule.outlooks[1].best))
        reason = Phrase("By its readings it has reached its limit.")
        return Rule(reason, limit, cycle, fresh=rule.fresh)
    return rule


def _with_no_forecast(case: Case) -> Rule:
    forecast = case.forecast
    why = forecast.error or next(iter(forecast.notes), "")
    if forecast.interval_date is None:
        unknown = Phrase(
            "{code}: its life is unknown, so no job is planned. {why}", code=case.code, why=why
        )
        return Rule(warnings=[unknown])
    rule = _by_interval(case)
    rule.warnings.append(
        Phrase(
            "{code}: its life is unknown, so only its interval counts. {why}",
            code=case.code,
            why=why,
        )
    )
    return rule


def _by_schedule(case: Case) -> Rule:
    forecast = case.forecast
    if not forecast.settings.interval:
        return _by_guarantee(case)
    rule, limit = _by_interval(case), case.day(forecast.limit_date)
    if limit is not None and rule.due is not None and limit < min(rule.due, case.timeline.days):
        rule.warnings.append(
            Phrase(
                "{code}: its guaranteed life ends on {limit}, before its interval does on {due}. "
                "Shorten the interval, or choose another strategy.",
                code=case.code,
                limit=forecast.limit_date,
                due=forecast.interval_date,
            )
        )
    return rule


def _by_interval(case: Case) -> Rule:
    forecast, settings = case.forecast, case.forecast.settings
    interval, unit, due = (
        settings.interval or 0,
        settings.life_unit,
        case.day(forecast.interval_date),
    )
    every = {"interval": interval, "unit": unit_name(unit)}
    if settings.meter:
        rate = forecast.usage or 0
        reason = Phrase("It is due every {interval} {unit}, at {rate} a day.", rate=rate, **every)
        return Rule(reason, due, _every(interval / rate) if rate else None)
    calendar = (interval * DAYS_PER_UNIT[unit], case.timeline.first, interval, unit)
    if settings.cycle == CycleKind.FIXED:
        reason = Phrase("It is due every {interval} {unit}, on a fixed cycle.", **every)
        return Rule(reason, due, FixedCycle(*calendar, forecast.history.starts[0]))
    reason = Phrase("It is due {interval} {unit} after the last job.", **every)
    return Rule(reason, due, FloatingCycle(*calendar))


def _by_guarantee(case: Case) -> Rule:
    forecast = case.forecast
    if not forecast.settings.life_model:
        return _by_interval(case)
    reason = Phrase(
        "It is due by the end of its guaranteed life, at {level} % reliability.",
        level=100 * forecast.settings.reliability,
    )
    cycle = _every(case.prospect.fresh_days) if case.prospect else None
    return Rule(reason, case.day(forecast.limit_date), cycle)


def _by_condition(case: Case) -> Rule:
    forecast, rule = case.forecast, _by_guarantee(case)
    if rule.due is not None:
        read = forecast.last_reading if forecast.by_readings else None
        last = max(filter(None, [forecast.started, forecast.inspected, read]))
        rule.present = Halving.since(case.timeline.day_of(last), rule.due, case.timeline.step)
    if rule.cycle:
        rule.fresh = Halving.since(0, rule.cycle.shortest, case.timeline.step)
    return rule


def _by_safety(case: Case) -> Rule:
    forecast, prospect = case.forecast, case.prospect
    # An inspection moves the guaranteed life out only where no readings govern it.
    if prospect is None or forecast.by_readings or forecast.settings.life_model == "linear-wear":
        rule = _by_condition(case)
    else:
        level, lead = forecast.settings.reliability, forecast.settings.lead_days
        step = case.timeline.step
        limit, days = case.day(forecast.limit_date), prospect.fresh_days
        present = Guarantee(limit, prospect.risk.present, level, step, forecast.extended_date)
        first = max(1, math.floor(days)) if math.isfinite(days) else None
        fresh = Guarantee(first, prospect.risk.fresh, level, step)
        # Past the horizon too, where a forbidden stop may bring the job forward into it.
        until = 2 * case.timeline.days + 366
        life = fresh.renewal(lead, until)
        reason = Phrase(
            "It is renewed once an inspection would guarantee less than its lead time, or a step."
        )
        cycle = None if life is None else Cycle(life)
        rule = Rule(reason, present.renewal(lead, until), cycle, present=present, fresh=fresh)
    if forecast.settings.interval:
        _cap(rule, _by_interval(case))
    return rule


def _cap(rule: Rule, other: Rule) -> None:
    if other.due is not None and (rule.due is None or other.due <= rule.due):
        rule.reason, rule.due = other.reason, other.due
    if other.cycle and (rule.cycle is None or other.cycle.days <= rule.cycle.days):
        rule.cycle = other.cycle


def _by_cost(case: Case) -> Rule:
    settings, prospect = case.forecast.settings, case.prospect
    cost = renewal_of(settings)[1]
    if prospect and cost + case.stop_share and settings.failure_cost is not None:
        return Rule(outlooks=outlooks(prospect.risk, cost, case.stop_share))
    rule = _by_guarantee(case)
    if prospect:
        rule.warnings.append(
            Phrase(
                "{code}: without a job cost and a failure cost its cheapest date is not known, "
                "so its guaranteed life is used.",
                code=case.code,
            )
        )
    return rule


def _every(days: float) -> Cycle | None:
    # A life of no length would call for endless jobs.
    return Cycle(max(days, DAYS[1] / 10)) if days < DAYS[-1] else None


_BY_STRATEGY: dict[str, Callable[[Case], Rule]] = {
    Strategy.CALENDAR: _by_schedule,
    Strategy.USAGE: _by_schedule,
    Strategy.RELIABILITY: _by_cost,
    Strategy.CONDITION: _by_condition,
    Strategy.SAFETY: _by_safety,
}
