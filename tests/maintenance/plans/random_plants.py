"""Seeded plants of every strategy, and a check of a plan that shares no code with the planner."""

import math
import random
from collections import Counter
from datetime import date, timedelta

import pytest

from equipment.models import Asset, Stop
from maintenance.plans.models import Budget, Crew
from reliability.assessments.forecasts import forecasts
from tests import make
from tests.maintenance.plans.plants import START, on, stop

STRATEGIES = ["calendar", "usage", "reliability", "condition", "safety", "run_to_failure"]
SHELL = {"base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1}


def build(seed, horizon, *, parts=8):
    draw = random.Random(seed)
    shop = make.asset("SHOP")
    outer = make.asset("M0", parent=shop, stop_cost=draw.choice([0, 500, 1e5]))
    inner = make.asset("M1", parent=draw.choice([shop, outer]), stop_cost=draw.choice([50, 3000]))
    holders = [shop, outer, inner]
    for holder in holders:
        for kind in draw.choices(["planned", "forbidden"], k=draw.randrange(3)):
            first = draw.randint(-20, horizon)
            stop(holder, first, first + draw.choice([0, 3, 20, horizon // 2]), kind)
    for number in range(parts):
        _part(draw, f"P{number}", draw.choice(holders), horizon)
    if draw.random() < 0.3:
        Crew.objects.create(hours_per_day=draw.choice([4, 16]))
    if draw.random() < 0.2:
        Budget.objects.create(year=START.year, amount=draw.choice([0, 5000, 2e5]))


def _part(draw, code, parent, horizon):
    strategy = draw.choice(STRATEGIES)
    life = max(horizon, 20) * draw.choice([0.02, 0.1, 0.3, 0.3, 0.7, 2, 40])
    values = {
        "strategy": strategy,
        "life_unit": "days",
        "installed": on(-int(min(life, 9000) * draw.choice([0, 0.3, 0.6, 1.5]))),
        "job_cost": draw.choice([None, 100, 100, 2000]),
        "failure_cost": draw.choice([None, 5000, 5000, 1e6]),
        "job_hours": draw.choice([0, 2, 12]),
        "needs_stop": draw.random() < 0.8,
        "inspection_needs_stop": draw.random() < 0.3,
        "lead_days": draw.choice([0, 0, 0, 10, 60]),
    }
    if strategy == "usage":
        values |= {"life_unit": "hours", "usage_per_day": 10, "interval": 10 * life}
    elif strategy == "calendar":
        values |= {"interval": math.ceil(life)}
    else:
        model = draw.choice(["weibull", "lognormal", "dm", "linear-wear", "shell-fatigue"])
        parameters = {
            "weibull": {"shape": draw.choice([0.8, 2, 5]), "scale": life},
            "linear-wear": {"limit": 2, "rate_mean": 2 / life, "rate_sd": 0.3 / life},
            "shell-fatigue": SHELL,
        }.get(model, {"shape": 0.3, "scale": life})
        values |= {"life_model": model, "parameters": parameters}
    make.asset(code, parent=parent, **values)


def check(plan):
    """Of what `resurs plan` prints, for a plant from `build`."""
    end = on(plan["horizon_days"])
    assert all(START <= job["date"] < end and job["reason"] for job in plan["jobs"])
    _check_stops(plan)
    _check_limits(plan)
    total = sum(row["cost"] for row in plan["jobs"] + plan["stops"]) + plan["failure_cost"]
    assert plan["cost"] == pytest.approx(total)
    for forecast in forecasts(START):
        _check_part(forecast, plan, end)


def _lineage(asset):
    return [asset, *(_lineage(asset.parent) if asset.parent else [])]


def _machine(asset):
    return next((above for above in _lineage(asset) if above.stop_cost is not None), None)


def _stopped(asset, day, kind):
    return Stop.objects.filter(asset__in=_lineage(asset), kind=kind, start__lte=day, end__gte=day)


def _check_stops(plan):
    assets, needed = Asset.objects.in_bulk(field_name="code"), set()
    for job in plan["jobs"]:
        part = assets[job["asset"]]
        if part.inspection_needs_stop if job["action"] == "inspect" else part.needs_stop:
            assert not _stopped(part, job["date"], "forbidden"), job
            if machine := _machine(part):
                needed.add((machine.code, job["date"]))
    assert sorted(needed) == sorted((row["asset"], row["date"]) for row in plan["stops"])
    for row in plan["stops"]:
        machine = assets[row["asset"]]
        assert row["cost"] == (
            0 if _stopped(machine, row["date"], "planned") else machine.stop_cost
        )


def _check_limits(plan):
    """Inspections of safety parts alone may pass a limit, and a warning then says so."""
    warnings = " ".join(map(str, plan["warnings"]))
    for budget in Budget.objects.all():
        spent = sum(
            r["cost"] for r in plan["jobs"] + plan["stops"] if r["date"].year == budget.year
        )
        assert spent <= budget.amount + 0.01 or "is exceeded by" in warnings
    for crew in Crew.objects.all():
        step, hours = plan["step_days"], Counter()
        for job in plan["jobs"]:
            if "contracted out" not in job["reason"]:
                assert job["date"].weekday() < 5, job
                hours[(job["date"] - START).days // step] += job["hours"]
        most = crew.hours_per_day * min(step, 5)
        assert max(hours.values(), default=0) <= most + 0.01 or "is short of" in warnings


def _check_part(forecast, plan, end):
    part = forecast.asset
    jobs = [job for job in plan["jobs"] if job["asset"] == part.code]
    days = [job["date"] for job in jobs if job["action"] != "inspect"]
    said = [str(w) for w in plan["warnings"] if str(w).startswith(f"{part.code}:")]
    late = any("is late" in warning for warning in said)
    assert days == sorted(set(days)), part
    assert min(days, default=date.max) >= on(part.lead_days or 0), part
    for job in jobs:
        assert job["late"] == (job["date"] > (job["latest_date"] or date.max)), job
        assert late or not job["late"], job
        assert "Cause: ." not in job["reason"], job
    if part.strategy == "run_to_failure":
        assert not jobs
    elif part.interval and not late:
        every = timedelta(max(1, part.interval / (part.usage_per_day or 1)))
        for last, following in zip([part.installed, *days], [*days, end], strict=True):
            assert following <= last + every, (part, last)
    elif part.strategy == "condition" and not late:
        assert min([*days, end]) <= (forecast.limit_date or end), part
    elif part.strategy == "safety" and not late:
        assert min([*(job["date"] for job in jobs), end]) <= (forecast.limit_date or end), part
