"""The mechanics' pages at 10,000 parts, 1,000,000 readings and 10,000 orders, on SQLite."""

import os
import statistics
import time
from datetime import timedelta

import django

MACHINES, PARTS_EACH, READINGS_EACH = 200, 50, 100


def build():
    from django.db import connection, transaction
    from django.utils import timezone

    from equipment.models import Asset
    from maintenance.orders.models import WorkOrder
    from tests import make

    today = timezone.localdate()
    wear = {"limit": 20, "rate_mean": 1, "rate_sd": 0.1, "measurement_sd": 0.1}
    kind = make.part_type(life_model="linear-wear", life_unit="years", parameters=wear)
    shop = make.asset("SHOP")
    machines = Asset.objects.bulk_create(
        Asset(code=f"M{n}", name="Machine", parent=shop, stop_cost=1) for n in range(MACHINES)
    )
    common = {"name": "Part", "type": kind, "installed": make.days_ago(1100)}
    parts = Asset.objects.bulk_create(
        Asset(code=f"{machine.code}-{n}", parent=machine, **common)
        for machine in machines
        for n in range(PARTS_EACH)
    )
    days = (today + timedelta(part.pk % 40 - 10) for part in parts)
    WorkOrder.objects.bulk_create(
        WorkOrder(asset=part, action="replace", date=day, planned_date=day)
        for part, day in zip(parts, days, strict=True)
    )
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(
            "WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM n WHERE k < %s) "
            "INSERT INTO equipment_reading (asset_id, date, quantity, value, point, meter_change, "
            "voided, note, external_id) SELECT a.id, date(%s, -(10 * k + a.id %% 10) || ' days'), "
            "'wear', 3 - k / 36.5, '', '', 0, '', '' FROM equipment_asset a CROSS JOIN n "
            "WHERE a.type_id IS NOT NULL",
            [READINGS_EACH, today],
        )
    return shop, machines[0], parts[0]


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.core.management import call_command
    from django.test import Client

    from tests import make

    call_command("migrate", verbosity=0)
    shop, machine, part = build()
    client = Client(headers={"Host": "localhost"})
    client.force_login(make.user("mechanic"))
    queries = ["asset=M7", "asset=SHOP", "q=m17-", "quantity=wear", "state=flagged", "state=voided"]
    queries += ["sort=date", "sort=-value", "sort=asset", "page=10000"]
    for address in [
        "/readings/",
        *(f"/readings/?{query}" for query in queries),
        f"/assets/{part.pk}/reading/",
        f"/rounds/{machine.pk}/",
        f"/rounds/{shop.pk}/",
        f"/assets/{shop.pk}/labels/?below=1",
        "/my-work/",
        "/orders/",
        "/orders/1/",
    ]:
        seconds = []
        for _ in range(3):
            start = time.process_time()
            assert client.get(address).status_code == 200
            seconds.append(time.process_time() - start)
        print(f"| `{address}` | {1000 * statistics.median(seconds):.0f} |")


if __name__ == "__main__":
    main()
