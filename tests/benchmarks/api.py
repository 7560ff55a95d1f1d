"""The API at 10,000 parts and 1,000,000 readings, on SQLite, in CPU time."""

import itertools
import os
import statistics
import time

import django

from tests.benchmarks.mechanics_pages import build


def milliseconds(call):
    """The median of three."""
    taken = []
    for _ in range(3):
        start = time.process_time()
        answer = call()
        taken.append(1000 * (time.process_time() - start))
        assert answer.status_code < 300, answer.text
    return statistics.median(taken)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.core.management import call_command
    from rest_framework.test import APIClient

    from config.accounts.models import issue_token
    from config.integration import feed
    from equipment import hooks
    from equipment.models import Reading
    from equipment.sheets import bulk
    from tests import make

    call_command("migrate", verbosity=0)
    hooks.when_stale.clear()  # Assessment is a worker's time, not the request's.
    build()
    bulk.note(Reading, "created", Reading.objects.values_list("pk", "asset").iterator())
    start = time.process_time()
    last = feed.end().sequence
    print(f"placing the load in the feed: {1000 * (time.process_time() - start):.0f} ms")

    token = issue_token(make.user("integration"))
    erp = APIClient(headers={"Host": "localhost", "Authorization": f"Bearer {token}"})
    for address in (
        "assets/", "readings/", "readings/?limit=1000", "readings/?subtree=M7",
        "readings/?subtree=SHOP", f"readings/?date_from={make.days_ago(12)}",
        "readings/?external_id=none", f"changes/?cursor={last // 2}-0",
        f"changes/?cursor={last // 2}-0&limit=1000", "changes/?kind=plan",
        f"changes/?cursor={last}-0",
    ):  # fmt: skip
        taken = milliseconds(lambda address=address: erp.get(f"/api/v1/{address}"))
        print(f"GET {address}: {taken:.0f} ms")

    new = itertools.count()
    wear = {"date": make.days_ago(0), "quantity": "wear", "value": 3}
    rows = {
        "readings": lambda n: wear | {"asset": f"M{n % 200}-{n // 200}", "external_id": str(n)},
        "assets": lambda n: {"code": f"N{n}", "name": "New", "parent": "M1", "type": "type"},
    }
    for kind, row in rows.items():
        batches = ([row(next(new)) for _ in range(1000)] for _ in range(3))
        taken = milliseconds(lambda k=kind, b=batches: erp.post(f"/api/v1/{k}/", next(b)))
        print(f"POST 1,000 {kind}: {taken:.0f} ms")


if __name__ == "__main__":
    main()
