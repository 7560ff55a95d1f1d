"""Small plants for plans. Days count from START, a Monday."""

from datetime import date, timedelta

from maintenance.plans.making import make_plan
from tests import make

START = date(2026, 3, 2)
WEIBULL = {"life_model": "weibull", "life_unit": "days", "parameters": {"shape": 3, "scale": 200}}


def on(day):
    return START + timedelta(day)


def machine(code="M", stop_cost=1000, **values):
    return make.asset(code, stop_cost=stop_cost, **values)


def part(code="A", *, due, every=1000, **values):
    """A calendar part that is first due on that day."""
    values = {"life_unit": "days", "job_cost": 100} | values
    return make.asset(code, interval=every, installed=on(due - every), **values)


def worn(code="A", *, age=0, **values):
    return make.asset(code, installed=on(-age), **WEIBULL | values)


def stop(asset, first, last, kind="planned", **values):
    return make.stop(asset, on(first), on(last), kind, **values)


def plan(days=120, **options):
    return make_plan(START, days, **options)


def jobs(plan, code="A", *, inspections=False):
    found = plan.jobs.filter(asset__code=code)
    return list(found.filter(action="inspect") if inspections else found.exclude(action="inspect"))


def days(plan, code="A", **options):
    return [(job.date - START).days for job in jobs(plan, code, **options)]


def warnings(plan):
    return " ".join(map(str, plan.warnings))
