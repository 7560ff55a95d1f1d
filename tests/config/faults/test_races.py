"""Several people, or commands, at once."""

import json
import math
import select
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import httpx
import pytest
from django.urls import reverse

from config.backups import archive
from tests.config.faults import plant
from tests.config.faults.holding import no_writes, waiting
from tests.make import days_ago
from tests.sites import wait_for

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def site(open_site, tmp_path_factory):
    """One server for all these tests, each of which has its own assets."""
    with open_site(tmp_path_factory.mktemp("races") / "site") as site:
        site.serve()
        yield site


def at_once(site, *posts):
    """The statuses of (path, body) posts by different people, none ending before all began."""
    tokens = [site.token("planner", f"person{n}") for n in range(len(posts))]
    calls = [HTTPConnection(site.url.removeprefix("http://"), timeout=60) for _ in posts]
    with no_writes(site):
        for call, token, (path, body) in zip(calls, tokens, posts, strict=True):
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
            call.request("POST", f"/api/v1/{path}", json.dumps(body), headers)
        # Requests are taken up in order, so these have begun when a later one is answered.
        httpx.get(f"{site.url}/health/", timeout=60)
        wait_for(lambda: not site.postgres or waiting(site) >= len(posts))
        assert select.select([call.sock for call in calls], [], [], 0)[0] == []
    return [call.getresponse().status for call in calls]


def test_two_people_who_complete_one_order_record_one_event_and_take_one_spare(site):
    api = site.api()
    api.post("types/", json={"code": "knife", "name": "Knife"}).raise_for_status()
    api.post("spares/", json={"type": "knife", "quantity": 5}).raise_for_status()
    plant.add_parts(api, "KNIFE", type="knife")
    job = {"asset": "KNIFE", "action": "replace", "date": str(days_ago(0))}
    order = f"work-orders/{api.post('work-orders/', json=job).json()['number']}/"

    costs = (100, 200)
    statuses = at_once(site, *((f"{order}complete/", {"cost": cost}) for cost in costs))
    assert sorted(statuses) == [200, 409]
    [event] = api.get("events/", params={"asset": "KNIFE"}).json()["results"]
    assert event["cost"] == api.get(order).json()["cost"] == costs[statuses.index(200)]
    assert api.get("spares/knife/").json()["quantity"] == 4


def test_two_plans_approved_at_once_leave_one_approved_and_one_order_for_a_job(site):
    api = site.api()
    plant.add_parts(api, "BELT", interval=50)
    operations = [plant.start_plan(api) for _ in range(2)]
    assert [plant.ended(site, operation) for operation in operations] == [("done", 1)] * 2
    plans = [api.get(f"operations/{pk}/").json()["result"].split("v1/")[1] for pk in operations]

    assert at_once(site, *((f"{plan}approve/", {}) for plan in plans)) == [200, 200]
    ids = {(plan := api.get(path).json())["status"]: plan["id"] for path in plans}
    assert ids.keys() == {"approved", "superseded"}
    [order] = api.get("work-orders/", params={"asset": "BELT"}).json()["results"]
    assert (order["status"], order["plan"]) == ("open", ids["approved"])


def test_a_part_with_bad_parameters_shows_its_error_and_stops_no_other(site):
    api = site.api()
    weibull = {"life_model": "weibull", "parameters": {"shape": 1, "scale": 100}, "interval": None}
    plant.add_parts(api, "BAD", "GOOD", **weibull)
    # No page or import would accept them.
    spoilt = json.dumps({"shape": -1, "scale": 100})
    site.sql("UPDATE equipment_asset SET parameters = ? WHERE code = 'BAD' RETURNING id", spoilt)
    api.patch("assets/GOOD/", json={"parameters": {"shape": 1, "scale": 200}}).raise_for_status()
    site.sql("UPDATE equipment_asset SET revision = revision + 1 RETURNING id")

    bad, good = plant.assessed(api, "BAD"), plant.assessed(api, "GOOD")
    assert (bad["median_life"], bad["error"]) == (None, "Parameter shape: -1 must be above 0.")
    assert good["median_life"] == pytest.approx(200 * math.log(2))
    [(pk,)] = site.sql("SELECT id FROM equipment_asset WHERE code = 'BAD'")
    assert bad["error"] in site.pages().get(reverse("asset", args=[pk])).text
    assert plant.ended(site, plant.start_plan(api)) == ("done", 1)


def test_a_backup_during_writes_holds_whole_batches_and_all_that_came_before_it(site, tmp_path):
    api, written, enough = site.api(), [], threading.Event()

    def write():
        while not enough.is_set():
            codes = [f"B{len(written)}-{n}" for n in range(7)]
            plant.add_parts(api, *codes, interval=None)
            written.append(codes)

    with ThreadPoolExecutor() as pool:
        writer = pool.submit(write)
        try:
            before = wait_for(lambda: len(written))
            site.run("backup", tmp_path / "backup.zip")
        finally:
            enough.set()
    writer.result()

    archive.unpack(tmp_path / "backup.zip", tmp_path)
    with closing(sqlite3.connect(tmp_path / archive.DATABASE)) as saved:
        query = "SELECT code FROM equipment_asset WHERE code GLOB 'B*-*' ORDER BY id"
        codes = [code for (code,) in saved.execute(query)]
        assert saved.execute("PRAGMA foreign_key_check").fetchall() == []
    assert len(codes) >= 7 * before
    assert codes == [code for batch in written[: len(codes) // 7] for code in batch]


def test_two_commands_may_be_the_first_on_an_empty_site(empty_site):
    commands = [empty_site.start("adduser", name, "--role", "admin") for name in ("ann", "bob")]
    assert [command.wait() for command in commands] == [0, 0]
    assert empty_site.sql("SELECT username FROM config_user ORDER BY 1") == [("ann",), ("bob",)]
