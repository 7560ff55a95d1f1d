"""Seeded problems for the solver, and a check of its plans that shares no code with it."""

import itertools
import math
import random
from collections import Counter

import numpy as np


def part(name="a", *, life=3, due=None, unit="u", **fields):
    """No running costs: at most `life` periods between jobs, and the first by period `due`."""
    first = [0] * (life + 1 if due is None else due + 1)
    spans = {"first": first, "between": [0] * life, "last": [0] * life}
    return {"id": name, "unit": unit, "job_cost": 1, "job_hours": 1} | spans | fields


def problem(*parts, periods=4, stop_cost=10, **fields):
    costs = stop_cost if isinstance(stop_cost, list) else [stop_cost] * periods
    units = [{"id": "u", "stop_cost": costs}]
    return {"periods": periods, "crew_hours": None, "units": units, "parts": list(parts)} | fields


def chalmers():
    """From a Chalmers course on the model of Almgren et al. Its optimum is 762."""
    lives = (42, 18, 90, 94, 49, 49, 34, 90, 37, 11)
    costs = (34, 25, 14, 21, 16, 3, 10, 5, 7, 10)
    parts = [
        part(f"p{i}", life=life, due=life - 1, job_cost=cost)
        for i, (life, cost) in enumerate(zip(lives, costs, strict=True))
    ]
    return problem(*parts, periods=125, stop_cost=20)


def plant(units, parts_per_unit, periods, seed, crew_load=0.0):
    """Wearing parts, which need the share `crew_load` of the crew in the long run."""
    rng = np.random.default_rng(seed)
    made = {"periods": periods, "crew_hours": None, "units": [], "parts": []}
    demand = 0.0
    for u in range(units):
        costs = [round(10 ** rng.uniform(2.3, 3.7))] * periods
        planned, forbidden = rng.choice(np.arange(2, periods), 2, replace=False)
        costs[planned], costs[forbidden] = 0, None
        made["units"].append({"id": f"u{u}", "stop_cost": costs})
        for p in range(parts_per_unit):
            fields, cycle = _wearing(rng, periods)
            made["parts"].append({"id": f"u{u}p{p}", "unit": f"u{u}"} | fields)
            demand += fields["job_hours"] / cycle
    if crew_load:
        made["crew_hours"] = [max(8, math.ceil(demand / crew_load))] * periods
    return made


def _wearing(rng, periods):
    """A part whose risk grows as a power of its age. It is cheapest to renew each `cycle`."""
    cycle, power = 10 ** rng.uniform(0.8, 2.3), rng.uniform(2, 5)
    job_cost = round(10 ** rng.uniform(1.7, 3.2))
    limit = int(cycle * rng.choice([1, 3, 3, 3]))
    age = rng.uniform(0, cycle - 3)

    def risk(ages):
        return job_cost / (power - 1) * (ages / cycle) ** power

    def life_used(ages):
        young = np.minimum(ages, cycle)
        return job_cost * power / (power - 1) * young / cycle - risk(young)

    first = risk(age + np.arange(min(int(limit - age), periods) + 1)) - risk(age)
    first[periods:] += life_used(age + periods)
    spans = np.arange(1, min(limit, periods) + 1)
    lists = {"first": first, "between": risk(spans), "last": risk(spans) + life_used(spans)}
    fields = {name: costs.round(2).tolist() for name, costs in lists.items()}
    return fields | {"job_cost": job_cost, "job_hours": int(rng.choice([1, 2, 4, 8]))}, cycle


def tiny(seed, *, extended=False):
    """Small enough to try every plan, with costs that follow no pattern."""
    rng = random.Random(seed)
    periods = rng.randint(1, 4)

    def costs(count):
        return [rng.randint(-3, 25) for _ in range(count)]

    def each_period(*choices):
        return rng.choices(choices, k=periods)

    units = [{"id": name, "stop_cost": each_period(0, 7, 7, 20, 40, None)} for name in "uv"]
    parts = [
        {
            "id": name,
            "unit": rng.choice(["u", "u", "v", None]),
            "job_cost": rng.randint(0, 12),
            "job_hours": rng.randint(0, 3),
            "first": costs(rng.randint(1, periods + 1)),
            "between": costs(rng.randint(1, periods)),
            "last": costs(rng.randint(1, periods)),
        }
        for name in "abc"
    ]
    crew_hours = rng.choice([None, each_period(2, 3, 4, 6)])
    made = {"periods": periods, "crew_hours": crew_hours, "units": units, "parts": parts}
    if extended:
        made["crews"] = {"fitter": each_period(2, 3, 5, None)}
        start = rng.randrange(periods)
        made["budgets"] = [{"start": start, "end": start + 2, "amount": rng.randint(20, 90)}]
        for one in parts:
            one["trade"] = rng.choice(["fitter", "fitter", "welder"])
            one["job_cost"] = each_period(0, 4, 9)
            one |= rng.choice([{}, {}, {"earliest": 1}, {"closed": [rng.randrange(periods)]}])
        pinned = {"pinned": [rng.randrange(periods)], "earliest": 0, "closed": []}
        parts[0] |= pinned | {"unit": None, "job_hours": 1}
    return made


def cost_of(problem, jobs):
    """The plan's cost, or infinity if it breaks a rule."""
    periods = problem["periods"]
    stop_costs = {unit["id"]: unit["stop_cost"] for unit in problem["units"]}
    money, hours, stops, running = [0] * periods, Counter(), set(), 0
    for part in problem["parts"]:
        running += _running_cost(part, jobs[part["id"]], periods)
        for t in jobs[part["id"]]:
            money[t] += np.broadcast_to(part["job_cost"], periods)[t]
            hours.update({(crew, t): part["job_hours"] for crew in (None, part.get("trade", ""))})
            stops.add((part["unit"], t))
    for unit, t in stops:
        cost = 0 if unit is None else stop_costs[unit][t]
        money[t] += math.inf if cost is None else cost
    crews = {None: problem["crew_hours"] or []} | problem.get("crews", {})
    overworked = any(
        limit is not None and hours[crew, t] > limit
        for crew, limits in crews.items()
        for t, limit in enumerate(limits)
    )
    budgets = problem.get("budgets", [])
    overspent = any(sum(money[b["start"] : b["end"]]) > b["amount"] for b in budgets)
    return math.inf if overworked or overspent else running + sum(money)


def _running_cost(part, jobs, periods):
    allowed = set(range(part.get("earliest", 0), periods)) - set(part.get("closed", []))
    if not set(part.get("pinned", [])) <= set(jobs) <= allowed:
        return math.inf
    try:
        if not jobs:
            return part["first"][periods]
        between = sum(part["between"][b - a - 1] for a, b in itertools.pairwise(jobs))
        return part["first"][jobs[0]] + between + part["last"][periods - jobs[-1] - 1]
    except IndexError:
        return math.inf


def least_cost(problem):
    """By trying every plan."""
    periods = problem["periods"]
    subsets = [s for n in range(periods + 1) for s in itertools.combinations(range(periods), n)]
    ids = [part["id"] for part in problem["parts"]]
    options = [
        [jobs for jobs in subsets if _running_cost(part, jobs, periods) < math.inf]
        for part in problem["parts"]
    ]
    plans = (dict(zip(ids, jobs, strict=True)) for jobs in itertools.product(*options))
    return min((cost_of(problem, plan) for plan in plans), default=math.inf)
