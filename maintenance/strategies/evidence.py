"""The scores that a part's records can give."""

from bisect import bisect_right
from datetime import timedelta

from equipment.models import Strategy
from equipment.models.history import EventKind
from reliability.assessments.results import Forecast


def scores_from_records(forecast: Forecast, deferrals: int) -> dict[str, int]:
    """`deferrals` counts its orders deferred in the last year."""
    settings = forecast.settings
    year_ago = forecast.as_of - timedelta(365)
    last_year = [kind for day, kind in forecast.history.events if day > year_ago]
    priced = settings.job_cost and settings.failure_cost is not None
    found = {
        "age": _grade(forecast.damage, 0.25, 0.5, 0.75, 1),
        "deferrals": _grade(deferrals, 1, 2, 3, 4),
        "own_findings": 5 if forecast.crack else 1 if forecast.inspected else None,
        "failures": _grade(last_year.count(EventKind.FAILURE), 1, 2, 3, 5),
        "lost_output": settings.severity,
        # Someone has judged it dangerous, and no record can show that it is not.
        "harm": 4 if settings.strategy == Strategy.SAFETY else None,
        "extra_cost": _grade(
            (settings.failure_cost or 0) / (settings.job_cost or 1) if priced else None,
            1.5,
            3,
            5,
            10,
        ),
        "repair_time": _grade(settings.job_hours or None, 2, 4, 12, 72),
        "spares": _grade(settings.lead_days or None, 7, 30, 90, 180),
        "hidden_condition": 1 if settings.life_model == "linear-wear" else None,
    }
    return {name: score for name, score in found.items() if score}


def _grade(value: float | None, *steps: float) -> int | None:
    """1, and one more for each step that the value reaches."""
    return None if value is None else 1 + bisect_right(steps, value)
