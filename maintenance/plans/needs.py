"""What each part asks of the plan."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from equipment.models import Strategy
from equipment.models.register import RenewalAction
from equipment.phrases import Phrase
from maintenance.planning.needs import NO_STOP, SAFETY_FIRST, Need, Series, Watch, Work
from maintenance.planning.series import CHECK_OF_REPAIR, Halving, Round, no_later
from maintenance.planning.timeline import Timeline
from maintenance.plans.limits import share_out_spares
from maintenance.plans.lives import prospects, renewal_of
from maintenance.plans.rules import Case, Rule, rule_for
from maintenance.plans.units import Place
from reliability.assessments.results import Forecast


def needs_of(
    forecasts: Sequence[Forecast], places: Mapping[int, Place], timeline: Timeline
) -> tuple[list[Need], list[Phrase]]:
    """One for each forecast, in their order, and the warnings about their records."""
    sound = [forecast.uncracked or forecast for forecast in forecasts]
    lives = prospects(sound)
    sharing = Counter(places[f.asset.pk].unit for f in sound if _takes_stops(f))
    deadlines = _structure_deadlines(forecasts, places, timeline)
    needs, warnings = [], []
    for forecast, part in zip(forecasts, sound, strict=True):
        place = places[part.asset.pk]
        share = place.unit.stop_cost / sharing[place.unit] if _takes_stops(part) else 0.0
        case = Case(part, lives.get(part.asset.pk), timeline, share)
        rule = rule_for(case)
        need = _need(case, rule, place)
        warnings += _add_repairs(need, case, place)
        need.watch = _watch(case, rule, place, deadlines)
        if forecast.crack and part.settings.strategy != Strategy.RUN_TO_FAILURE:
            _add_crack(need, replace(case, forecast=forecast))
        needs.append(need)
        warnings += rule.warnings
    share_out_spares((f.asset.type_id, need) for f, need in zip(forecasts, needs, strict=True))
    return needs, [*_structure_warnings(deadlines, timeline), *warnings]


def _takes_stops(forecast: Forecast) -> bool:
    settings = forecast.settings
    return settings.needs_stop and settings.strategy not in ("", Strategy.RUN_TO_FAILURE)


def _need(case: Case, rule: Rule, place: Place) -> Need:
    forecast, settings, timeline = case.forecast, case.forecast.settings, case.timeline
    action, cost = renewal_of(settings)
    reasons = [rule.reason] if rule.reason else []
    if action == RenewalAction.RESTORE and not settings.action:
        reasons.append(Phrase("Restoring it costs less than a new part, for the life it gives."))
    times = 1 / rule.cycle.days if rule.cycle and rule.cycle.days < 1 else 1
    if times > 1:
        reasons.append(Phrase("It stands for the {times} jobs of one day.", times=times))
    unit = place.unit if settings.needs_stop else NO_STOP
    retired = case.day(place.retired)
    end = timeline.days if retired is None else min(retired, timeline.days)
    return Need(
        forecast.asset.pk,
        forecast.asset.code,
        Work(cost * times, settings.job_hours * times, settings.trade, unit),
        end,
        retired,
        due=rule.due,
        cycle=rule.cycle,
        outlooks=rule.outlooks,
        risk=case.prospect.risk if case.prospect else None,
        stop_share=case.stop_share,
        priority=SAFETY_FIRST if settings.strategy == Strategy.SAFETY else int(not rule.outlooks),
        ready=0 if action == RenewalAction.RESTORE else math.ceil(min(settings.lead_days, 1e5)),
        reasons=reasons,
    )


def _add_repairs(need: Need, case: Case, place: Place) -> list[Phrase]:
    """Its capital repairs, each from its first day that allows a stop. Warns of one with none.

    One that is under way counts unless the part has been renewed in it.
    """
    renewed = case.day(max(case.forecast.renewals, default=None))
    by_day, warnings = {}, []
    for repair in place.repairs:
        if max(repair.start, 0) >= need.end or (renewed is not None and renewed >= repair.start):
            continue
        day = need.work.unit.open_from(max(repair.start, 0))
        if day > repair.end:
            forbidden = Phrase(
                "{code}: the capital repair from {day} does not renew it, since stops are "
                "forbidden then.",
                code=need.code,
                day=case.timeline.date_of(repair.start),
            )
            warnings.append(forbidden)
        elif day < need.end:
            by_day[day] = replace(repair, start=day)
    need.repairs = [by_day[day] for day in sorted(by_day)]
    return warnings


def _watch(case: Case, rule: Rule, place: Place, deadlines: Mapping[str, int]) -> Watch:
    forecast, settings = case.forecast, case.forecast.settings
    present: Series | None = rule.present
    fresh: Series | None = rule.fresh
    looked = case.day(forecast.inspected or forecast.started)
    if settings.inspection_days:
        days = max(1, math.floor(min(settings.inspection_days, 1e5)))
        present = Round(-days if looked is None else looked, days, present)
        fresh = Round(0, days, fresh)
    if (check := case.day(forecast.repair_check_by)) is not None:
        present = no_later(check, CHECK_OF_REPAIR, present)
    for code, _ in place.structures if settings.strategy == Strategy.SAFETY else ():
        # An inspection since the deadline has answered it.
        if code in deadlines and looked is not None and looked < deadlines[code]:
            why = Phrase("The combined safety index of {code} reaches zero then.", code=code)
            present = no_later(deadlines[code], why, present)
    unit = place.unit if settings.inspection_needs_stop else NO_STOP
    work = Work(settings.inspection_cost, settings.inspection_hours, settings.trade, unit)
    return Watch(work, present, fresh)


def _add_crack(need: Need, case: Case) -> None:
    crack, settings = case.forecast.crack, case.forecast.settings
    assert crack
    assert need.watch
    due = case.day(crack.repair_by)
    reasons = [
        Phrase(
            "The crack found on {found} must be repaired by the end of its guaranteed time.",
            found=crack.found,
        )
    ]
    work = need.work
    if settings.restoration_cost is not None:
        work = replace(work, cost=settings.restoration_cost)
    elif work.cost:
        reasons.append(Phrase("With no restoration cost given, it is priced as a renewal."))
    renewed = need.repairs[0].start if need.repairs else None
    retired = need.retired if renewed is None else renewed
    end = need.end if renewed is None else renewed
    need.crack = Need(
        need.id,
        need.code,
        work,
        end,
        retired,
        due,
        priority=SAFETY_FIRST,
        mends=True,
        reasons=reasons,
    )
    need.priority = SAFETY_FIRST
    if due is not None and crack.inspect_by:
        series = Halving(case.day(crack.inspect_by), due, case.timeline.step, crack=True)
        need.watch = replace(need.watch, crack=series)


def _structure_deadlines(
    forecasts: Sequence[Forecast], places: Mapping[int, Place], timeline: Timeline
) -> dict[str, int]:
    """By code, the day when Σ criticality × damage reaches 1, if before any element's limit."""
    damage: dict[str, float] = defaultdict(float)
    pace: dict[str, float] = defaultdict(float)
    weakest: dict[str, float] = defaultdict(lambda: math.inf)
    for forecast in forecasts:
        if forecast.guaranteed_life and forecast.settings.strategy != Strategy.RUN_TO_FAILURE:
            for code, criticality in places[forecast.asset.pk].structures:
                damage[code] += criticality * (forecast.damage or 0)
                pace[code] += criticality * (forecast.usage or 0) / forecast.guaranteed_life
                if forecast.limit_date:
                    weakest[code] = min(weakest[code], timeline.day_of(forecast.limit_date))
    days = {code: max((1 - damage[code]) / pace[code], -36_525) for code in pace if pace[code]}
    return {
        code: math.floor(day)
        for code, day in days.items()
        if day < min(weakest[code] - 1, timeline.days)
    }


def _structure_warnings(deadlines: Mapping[str, int], timeline: Timeline) -> list[Phrase]:
    return [
        Phrase(
            "{code}: its combined safety index reaches zero on {day}, before any one element's. "
            "Elements on the safety strategy are inspected for it; the others keep their dates.",
            code=code,
            day=timeline.date_of(day),
        )
        for code, day in sorted(deadlines.items())
    ]
