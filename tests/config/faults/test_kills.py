"""A process ends inside the transaction that stores its work."""

import os
import signal

import pytest

from tests.config.faults import plant
from tests.config.faults.holding import ASSESSING, FINISHING, trap
from tests.config.faults.plant import count
from tests.sites import children_of, status_of, wait_for

pytestmark = pytest.mark.processes


def test_an_import_whose_server_is_killed_is_loaded_once_after_a_restart(site):
    server = site.serve()
    plant.add_parts(site.api(), "P")
    pages, sheet = site.pages(), plant.as_csv(plant.readings("P", 3000))
    page = pages.post("/imports/upload/", files={"uploads": ("readings.csv", sheet)})
    assert plant.ended(site, 1) == ("done", 1)
    with trap(site, FINISHING) as caught:
        assert pages.post(f"{page.headers['Location']}answer/", data={"load": ""}).is_redirect
        caught()
        server.kill()
        server.wait()
    assert count(site, "equipment_reading") == 0
    assert site.sql("SELECT status FROM equipment_import") == [("draft",)]

    site.serve()
    assert plant.ended(site, 2) == ("done", 2)
    assert site.sql("SELECT count(*), sum(value) FROM equipment_reading") == [(3000, 4_498_500)]
    assert site.sql("SELECT status, written FROM equipment_import") == [("loaded", 3000)]


def test_a_server_replaces_its_killed_companion_and_takes_it_along_when_killed(site):
    server = site.serve()
    plant.add_parts(api := site.api(), "P")
    [first] = children_of(server.pid)
    plant.assessed(api, "P")
    with trap(site, FINISHING) as caught:
        operation = plant.start_plan(api)
        caught()
        os.kill(first, signal.SIGKILL)
    assert plant.ended(site, operation) == ("done", 2)
    assert (count(site, "maintenance_plan"), count(site, "maintenance_job")) == (1, 1)
    assert "The background process ended with status -9" in server.log.read_text()

    [second] = children_of(server.pid)
    server.kill()
    assert wait_for(lambda: not status_of(second))


def test_the_next_worker_finishes_an_assessment_and_a_plan_whose_workers_were_killed(site, redis):
    site.env["RESURS_BROKER_URL"] = redis.url
    worker = site.start("worker")
    site.serve()
    api, codes = site.api(), [f"P{n}" for n in range(20)]
    with trap(site, ASSESSING) as caught:
        plant.add_parts(api, *codes)
        caught()
        worker.kill()
        worker.wait()
    assert count(site, "reliability_assessment") == 0

    worker = site.start("worker")
    assert [plant.assessed(api, code)["remaining"] for code in codes] == [60] * 20
    with trap(site, FINISHING) as caught:
        operation = plant.start_plan(api)
        caught()
        worker.kill()
        worker.wait()
    assert (count(site, "maintenance_plan"), count(site, "maintenance_job")) == (0, 0)

    site.start("worker")
    assert plant.ended(site, operation) == ("done", 2)
    [plan] = api.get("plans/").json()["results"]
    jobs = api.get(f"plans/{plan['id']}/").json()["jobs"]
    assert sorted(job["asset"] for job in jobs) == sorted(codes)


def test_a_server_and_a_worker_stop_when_told_without_waiting_for_their_work(site, redis):
    with trap(site, FINISHING) as caught:
        server = site.serve()
        operation = plant.start_plan(site.api())
        caught()
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
    with trap(site, FINISHING) as caught:
        site.env["RESURS_BROKER_URL"] = redis.url
        worker = site.start("worker")
        caught()
        worker.send_signal(signal.SIGTERM)
        assert worker.wait(60) == 0
    query = "SELECT status, attempts FROM equipment_operation WHERE id = ?"
    assert site.sql(query, operation) == [("running", 2)]
    assert count(site, "maintenance_plan") == 0
