"""From the records to a simulation."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from equipment import tree
from equipment.models import Asset, Strategy
from equipment.phrases import Phrase, Refusal, gettext_noop
from maintenance.planning.needs import Need
from maintenance.planning.simulation import Gauge, Part, compare
from maintenance.planning.timeline import WEEK, Timeline
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.fingerprints import fingerprint
from maintenance.plans.needs import needs_of
from maintenance.plans.units import places
from maintenance.savings.models import Simulation
from reliability.assessments.forecasts import forecasts, parts_in_service
from reliability.assessments.results import Forecast
from reliability.maths.wear_inputs import LinearWear

MOST_YEARS = 25
MOST_PART_YEARS = 1500
# The runs make up about this many part-years, which take a minute or so.
_PART_YEARS_IN_ALL = 10_000
_FEWEST_RUNS, _MOST_RUNS = 20, 200
_LEAST_ERROR = 0.005
_MOST_NAMED = 30

_CANNOT_FAIL = gettext_noop(
    "With no life model or no failure cost, these cannot fail here, and keep their intervals "
    "under all three policies: {codes}."
)
_UNREAD = gettext_noop(
    "These get no simulated readings, so the plan renews them at their guaranteed life: {codes}."
)
_UNKNOWN = gettext_noop("Left out, having no interval and no known risk of failure: {codes}.")
_RETIRING = gettext_noop("Left out, as they are to be retired: {codes}.")
_TOO_SHORT = gettext_noop("Left out, as they last less than a week: {codes}.")


def parts_to_simulate(as_of: date, under: Asset | None, years: int) -> list[int]:
    """Their ids. Refuses what would take too long."""
    parts = parts_in_service(as_of)
    if under:
        parts = parts.filter(tree.under(under, "pk"))
    ids = list(parts.values_list("pk", flat=True))
    if not ids:
        raise Refusal("There are no parts in service to simulate. Add some to the register.")
    if len(ids) * years > MOST_PART_YEARS:
        raise Refusal(
            "Parts times years may be {most} at most, and here it is {parts} × {years}. "
            "Choose one shop or machine, or fewer years.",
            most=MOST_PART_YEARS,
            parts=len(ids),
            years=years,
        )
    return ids


def simulate(
    as_of: date,
    under: Asset | None = None,
    years: int = 5,
    runs: int | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Simulation:
    """Not yet stored. Left to itself, `runs` follows the size of the plant."""
    records = fingerprint()
    weeks = round(years * 365.25 / WEEK)
    timeline = Timeline(as_of, WEEK * weeks + 365, WEEK)
    known = forecasts(as_of, parts_to_simulate(as_of, under, years))
    needs, _ = needs_of(known, places(timeline, Assumptions()), timeline)

    parts, remarks = [], defaultdict(list)
    for forecast, need in zip(known, needs, strict=True):
        part = _part(forecast.uncracked or forecast, need)
        left_out = _why_left_out(part, weeks)
        if not left_out:
            parts.append(part)
        if remark := left_out or _remark(part, forecast):
            remarks[remark].append(need.code)
    if not any(part.need.risk for part in parts):
        raise Refusal(
            "No part here can fail in a simulation. Give some a life model and a failure cost."
        )
    runs = runs or min(max(_PART_YEARS_IN_ALL // (len(parts) * years), _FEWEST_RUNS), _MOST_RUNS)
    return Simulation(
        as_of=as_of,
        under=under.code if under else "",
        years=years,
        runs=runs,
        parts=len(parts),
        comparison=compare(parts, weeks, runs, progress),
        notes=[Phrase(remark, codes=_some(codes)) for remark, codes in remarks.items()],
        fingerprint=records,
    )


def _part(forecast: Forecast, need: Need) -> Part:
    if not (need.risk and need.risk.failure_cost and forecast.usage):
        return Part(replace(need, risk=None, outlooks=None))
    return Part(need, (forecast.age or 0) / forecast.usage, _gauge(forecast))


def _gauge(forecast: Forecast) -> Gauge | None:
    """Only for wear that runs straight, warns of every failure, and is read with no stop."""
    settings = forecast.settings
    wear = forecast.part.parameters if forecast.part else None
    if settings.strategy != Strategy.CONDITION or not isinstance(wear, LinearWear):
        return None
    if wear.measurement_sd is None or wear.wander_sd or wear.sudden_rate:
        return None
    if settings.inspection_needs_stop:
        return None
    error = math.hypot(wear.measurement_sd, wear.initial_sd) / abs(wear.limit - wear.initial_mean)
    return Gauge(max(error, _LEAST_ERROR), settings.reliability, settings.inspection_cost)


def _why_left_out(part: Part, weeks: int) -> str:
    need = part.need
    if need.risk is None and need.due is None:
        return _UNKNOWN
    if need.retired is not None and need.retired < WEEK * weeks:
        return _RETIRING
    return "" if part.suits_weekly_steps else _TOO_SHORT


def _remark(part: Part, forecast: Forecast) -> str:
    if part.need.risk is None:
        return _CANNOT_FAIL
    return _UNREAD if forecast.settings.strategy == Strategy.CONDITION and not part.gauge else ""


def _some(codes: list[str]) -> list[str]:
    return sorted(codes)[:_MOST_NAMED] + ["…"] * (len(codes) > _MOST_NAMED)
