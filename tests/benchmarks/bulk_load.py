"""Loads a million readings, against the bare insertion of the same rows.

    python -m tests.benchmarks.bulk_load [--rows N] [--format csv|xlsx]

It makes and drops a database of its own, on PostgreSQL if RESURS_TEST_DATABASE_URL names one.
"""

import argparse
import csv
import os
import random
import resource
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

import django

PARTS = 10_000
COLUMNS = ("asset", "date", "quantity", "value", "point")


def readings(count: int, name) -> Iterator[tuple]:
    """Round after round over all the parts, as a plant's log runs. Few values repeat."""
    draw = random.Random(1)
    for number in range(count):
        week, part = divmod(number, PARTS)
        day = date(2020, 1, 1) + timedelta(weeks=week, days=part % 7)
        yield name(part), day, "wear", round(draw.uniform(0, 90), 4), "middle"


@contextmanager
def timed(label: str, seconds: dict[str, float]) -> Iterator[None]:
    start, cpu = time.perf_counter(), time.process_time()
    yield
    seconds[label] = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    used = time.process_time() - cpu
    print(f"{label:<22}{seconds[label]:6.1f} s, {used:5.1f} s of CPU, peak so far {peak} MB")


def insert_bare(rows: list[tuple]) -> None:
    from django.db import connection, transaction

    names = "asset_id, date, quantity, value, point, meter_change, voided, note, external_id"
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY equipment_reading ({names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            statement = f"INSERT INTO equipment_reading ({names}) VALUES ({', '.join('?' * 9)})"
            connection.connection.executemany(statement, rows)


def measure(count: int, extension: str) -> None:
    from django.conf import settings

    from equipment import hooks
    from equipment.imports.importing import load_and_keep
    from equipment.imports.models import Import
    from equipment.imports.undoing import undo
    from equipment.models import Asset
    from equipment.sheets.options import Options
    from equipment.sheets.writing import Sheet, to_xlsx

    hooks.when_stale.clear()  # Assessment is a worker's job, and is measured by itself.
    register, log = settings.DATA_DIR / "assets.csv", settings.DATA_DIR / f"readings.{extension}"
    lines = (f"P{n},Part {n},{f'P{n // 20}' if n else ''}\n" for n in range(PARTS))
    register.write_text("code,name,parent\n" + "".join(lines))
    if extension == "xlsx":
        log.write_bytes(to_xlsx(Sheet("readings", COLUMNS, readings(count, "P{}".format))))
    else:
        with log.open("w", newline="") as file:
            csv.writer(file).writerow(COLUMNS)
            csv.writer(file).writerows(readings(count, "P{}".format))
    seconds: dict[str, float] = {}
    with timed(f"{PARTS} assets", seconds):
        load_and_keep([register], Options())
    with timed("readings", seconds):
        assert load_and_keep([log], Options()).tallies[0].loaded == count
    with timed("the same again", seconds):
        assert load_and_keep([log], Options()).tallies[0].repeated == count
    with timed("undo", seconds):
        undo(Import.objects.latest("pk").pk)
    ids = list(Asset.objects.order_by("pk").values_list("pk", flat=True))
    rows = [
        (asset, str(day), *rest, "", False, "", "")
        for asset, day, *rest in readings(count, ids.__getitem__)
    ]
    with timed("bare insertion", seconds):
        insert_bare(rows)
    print(f"load / bare = {seconds['readings'] / seconds['bare insertion']:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--format", choices=["csv", "xlsx"], default="csv")
    arguments = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.db import connection

    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, serialize=False)
    try:
        if connection.vendor == "sqlite":  # The tests' settings turn it off.
            connection.cursor().execute("PRAGMA synchronous=FULL")
        measure(arguments.rows, arguments.format)
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)


if __name__ == "__main__":
    main()
