"""The least that loading and assessing could cost: moving the same rows, and nothing else."""

import csv
import time
from itertools import islice

from django.core.management.color import no_style
from django.db import connection, transaction

from equipment.models import Asset, Reading

_TABLE = Reading._meta.db_table
_COLUMNS = "asset_id, date, quantity, value, point, meter_change, voided, note, external_id"


def seconds_to_insert(path):
    """Rows already parsed, by the driver's fastest way. The table is left empty."""
    ids = dict(Asset.objects.values_list("code", "pk"))
    with path.open() as file:
        rows = [
            (ids[code], day, quantity, float(value), "", "", False, "", "")
            for code, day, quantity, value in islice(csv.reader(file), 1, None)
        ]
    start = time.perf_counter()
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {_TABLE} ({_COLUMNS}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join("?" * len(rows[0]))
            connection.connection.executemany(
                f"INSERT INTO {_TABLE} ({_COLUMNS}) VALUES ({marks})", rows
            )
    seconds = time.perf_counter() - start
    flush = connection.ops.sql_flush(no_style(), [_TABLE], reset_sequences=True, allow_cascade=True)
    connection.ops.execute_sql_flush(flush)
    return seconds


def seconds_to_read():
    start = time.perf_counter()
    rows = Reading.objects.values_list("asset", "date", "quantity", "value", "point")
    for _row in rows.iterator(chunk_size=100_000):
        pass
    return time.perf_counter() - start
