"""Plans a large plant for a year, from its records to the stored draft, and opens its pages.

python -m tests.benchmarks.planning [PARTS] [CREW_HOURS_A_DAY]

The figures are processor time, which other work on the machine disturbs least.
"""

import os
import resource
import sys
import time
from collections import Counter
from datetime import timedelta

import django
import numpy as np

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from django.db import connection  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import setup_test_environment  # noqa: E402
from django.urls import reverse  # noqa: E402
from django.utils import timezone  # noqa: E402

from equipment.models import Asset, PartType, Stop  # noqa: E402
from maintenance.plans.making import make_plan  # noqa: E402
from maintenance.plans.models import Crew  # noqa: E402
from tests import make  # noqa: E402

PARTS_A_MACHINE = 20
TYPES = 120
STRATEGIES = ["calendar", "usage", "reliability", "condition", "safety", "run_to_failure"]


def part_type(number, random):
    """With the days that a part of it typically serves."""
    strategy, days = STRATEGIES[number % 6], float(np.exp(random.uniform(np.log(90), np.log(2000))))
    cost = float(random.integers(50, 1500))
    kind = PartType(code=number, name=number, strategy=strategy, life_unit="days", job_cost=cost)
    kind.failure_cost, kind.job_hours = cost * random.uniform(3, 15), random.choice([1, 2, 4, 8])
    if strategy == "calendar":
        kind.interval = round(days)
    elif strategy == "usage":
        kind.life_unit, kind.interval = "hours", 20 * days
    elif strategy == "condition":
        kind.life_model = "linear-wear"
        kind.parameters = {"limit": 1, "rate_mean": 0.8 / days, "rate_sd": 0.1 / days}
    else:
        kind.life_model, kind.lead_days = "weibull", 30
        kind.parameters = {"shape": random.uniform(2, 5), "scale": 2.5 * days}
    return kind, days


def build(count, crew_hours):
    """Each machine has one planned stop and one forbidden month."""
    random, today = np.random.default_rng(1), timezone.localdate()
    kinds = [part_type(number, random) for number in range(TYPES)]
    PartType.objects.bulk_create(kind for kind, _ in kinds)
    machines = Asset.objects.bulk_create(
        Asset(code=f"M{k}", name=k, stop_cost=random.uniform(200, 5000), usage_per_day=20)
        for k in range(count // PARTS_A_MACHINE)
    )
    parts = []
    for k in range(count):
        kind, days = kinds[random.integers(TYPES)]
        installed = today - timedelta(int(random.uniform(0, 0.8) * days))
        machine = machines[k // PARTS_A_MACHINE]
        parts.append(Asset(code=k, name=k, parent=machine, type=kind, installed=installed))
    Asset.objects.bulk_create(parts)
    Stop.objects.bulk_create(
        Stop(asset=machine, start=start, end=start + timedelta(days), kind=kind)
        for machine in machines
        for kind, days in (("planned", 3), ("forbidden", 30))
        for start in [today + timedelta(int(random.integers(20, 360)))]
    )
    if crew_hours:
        Crew.objects.create(hours_per_day=crew_hours)


def timed(work, *arguments):
    started = time.process_time()
    result = work(*arguments)
    return result, time.process_time() - started


def main(count=10_000, crew_hours=400):
    setup_test_environment()
    connection.settings_dict["TEST"]["MIGRATE"] = False
    database = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, serialize=False)
    build(count, crew_hours)
    plan, seconds = timed(make_plan)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    late, hours = plan.jobs.exclude(late_cause=""), sum(plan.jobs.values_list("hours", flat=True))
    print(f"{count} parts in steps of {plan.step_days} days: {seconds:.1f} s, {peak:.0f} MB")
    print(f"{plan.jobs.count()} jobs of {hours:.0f} hours, {plan.stops.count()} stops")
    print(f"Late: {dict(Counter(late.values_list('late_cause', flat=True)))}")
    print(f"Cost {plan.full_cost:.0f}, gap to the bound {plan.gap:.2%}")
    client = Client()
    client.force_login(make.user())
    for route in ("plan", "plan-load", "plan-warnings"):
        address = reverse(route, args=[plan.pk])
        print(f"{address}: {1000 * min(timed(client.get, address)[1] for _ in range(3)):.0f} ms")
    connection.creation.destroy_test_db(database, verbosity=0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
