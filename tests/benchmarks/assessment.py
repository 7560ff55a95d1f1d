"""Times the assessment of a large plant beside merely reading its readings.

python -m tests.benchmarks.assessment [PARTS]

The figures are processor time, which other work on the machine disturbs least.
"""

import os
import statistics
import sys
import time
from datetime import timedelta

import django
import numpy as np

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from django.db import connection, transaction  # noqa: E402
from django.db.models import F  # noqa: E402
from django.template.loader import render_to_string  # noqa: E402
from django.utils import timezone  # noqa: E402

from equipment.models import Asset, PartType, Reading  # noqa: E402
from reliability.assessments import storing  # noqa: E402
from reliability.assessments.models import Assessment  # noqa: E402
from reliability.assessments.panel import panel_context  # noqa: E402
from reliability.learning import priors  # noqa: E402
from tests import make  # noqa: E402

READINGS_A_PART = 100
PARTS_A_MACHINE = 100
TYPES = 20


def build(count):
    """Every part wears, half of them by a meter. Each type has to learn its prior."""
    random = np.random.default_rng(1)
    start = timezone.localdate() - timedelta(days=7 * READINGS_A_PART + 30)
    days = [start + timedelta(days=7 * (k + 1)) for k in range(READINGS_A_PART)]
    kinds = PartType.objects.bulk_create(
        PartType(
            code=k,
            name=k,
            life_model="linear-wear",
            life_unit=unit,
            parameters={"limit": 2, "rate_mean": rate, "rate_sd": rate / 5, "measurement_sd": 0.02},
        )
        for k, (unit, rate) in enumerate([("days", 2e-3), ("hours", 1e-4)] * (TYPES // 2))
    )
    plant = Asset.objects.create(code="plant", name="plant")
    machines = Asset.objects.bulk_create(
        Asset(code=f"M{k}", name=k, parent=plant) for k in range(count // PARTS_A_MACHINE)
    )
    parts = Asset.objects.bulk_create(
        Asset(
            code=k,
            name=k,
            parent=machines[k // PARTS_A_MACHINE],
            type=kinds[k % TYPES],
            installed=start,
        )
        for k in range(count)
    )
    ages = 7.0 * np.arange(1, READINGS_A_PART + 1)
    wear = random.normal(2e-3, 4e-4, (count, 1)) * ages + random.normal(0, 0.02, (count, len(ages)))
    insert(parts, "wear", days, wear)
    insert(machines, "hours", days, np.tile(20 * ages, (len(machines), 1)))
    return plant, parts


def insert(assets, quantity, days, table):
    columns = "asset_id, date, quantity, value, point, meter_change, voided, note, external_id"
    sql = (
        f"INSERT INTO equipment_reading ({columns}) VALUES (%s, %s, %s, %s, '', '', false, '', '')"
    )
    with transaction.atomic(), connection.cursor() as cursor:
        for asset, values in zip(assets, table.tolist(), strict=True):
            rows = zip(map(str, days), values, strict=True)
            cursor.executemany(sql, [(asset.pk, day, quantity, value) for day, value in rows])


def seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started


def read_rows():
    return list(Reading.objects.values_list("asset", "date", "quantity", "value", "point"))


def show_panel(asset):
    return render_to_string("assessments/panel.html", panel_context(asset))


def new_reading(part):
    """Tasks run at once here, so this returns with the forecast stored."""
    make.reading(part, timezone.localdate(), "wear", 1.5)
    assert not Assessment.objects.get(asset=part).is_stale


def main(count):
    connection.settings_dict["TEST"]["MIGRATE"] = False
    database = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, serialize=False)
    plant, parts = build(count)
    reading = seconds(read_rows)
    print(f"{count} parts, {Reading.objects.count()} readings, {connection.vendor}")
    print(f"Reading the rows: {reading:.2f} s")
    learning = seconds(priors.refresh)
    print(f"Learning {TYPES} priors: {learning:.2f} s")
    for title in ("First assessment", "Assessment of every part again"):
        Asset.objects.update(revision=F("revision") + 1)
        taken = seconds(lambda: [storing.refresh_chunk(chunk) for chunk in storing.stale_chunks()])
        print(f"{title}: {taken:.2f} s, {taken / reading:.1f} times the reading")
    storing.refresh()
    for title, work in (("A reading to its forecast", new_reading), ("A part's panel", show_panel)):
        times = [seconds(lambda: work(part)) for part in parts[:9]]  # noqa: B023
        print(f"{title}: median {statistics.median(times):.3f} s, at most {max(times):.3f} s")
    print(f"The plant's panel: {seconds(lambda: show_panel(plant)):.3f} s")
    print(f"A sweep that finds nothing: {seconds(storing.stale_chunks):.3f} s")
    connection.creation.destroy_test_db(database, verbosity=0)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
