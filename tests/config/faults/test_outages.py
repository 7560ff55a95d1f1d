"""Redis or the database goes away and comes back, or delivers a task twice."""

import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from celery import Celery
from celery.exceptions import Ignore
from django.db import OperationalError, connection

from config.celery import app
from equipment.tasks import resume_operations
from maintenance.plans.tasks import plan_in_background
from tests.config.faults import plant
from tests.config.faults.holding import FINISHING, no_writes, trap
from tests.config.faults.plant import count
from tests.sites import POSTGRES, wait_for

pytestmark = pytest.mark.processes
on_postgres = pytest.mark.skipif(not POSTGRES, reason="SQLite has no connections to lose")


def test_every_thread_sends_to_the_configured_broker():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(lambda: resume_operations.app).result() is app


def test_one_run_answers_the_messages_that_were_waiting_for_it():
    def deliver(received):
        resume_operations.push_request(received=received)
        try:
            resume_operations.before_start("id", [], {})
        finally:
            resume_operations.pop_request()

    first, second = time.monotonic(), time.monotonic()
    deliver(first)
    with pytest.raises(Ignore):
        deliver(second)
    deliver(time.monotonic())


def test_a_request_that_finds_the_database_away_is_told_to_try_again(api):
    def away(*query):
        raise OperationalError("the connection is closed")

    client = api()
    client.raise_request_exception = False
    with connection.execute_wrapper(away):
        answer = client.get("/api/v1/assets/")
    assert (answer.status_code, "Try again" in answer.json()["detail"]) == (503, True)


def test_writes_go_on_without_redis_and_their_work_follows_when_it_is_back(site, redis):
    site.env["RESURS_BROKER_URL"] = redis.url
    redis.stop()
    worker, beat = site.start("worker", "--no-beat"), site.start("beat")
    server = site.serve()
    api = site.api()
    plant.add_parts(api, "before")
    wait_for(lambda: "Cannot connect" in worker.log.read_text())
    wait_for(lambda: "broker is down" in beat.log.read_text())
    redis.start()
    assert plant.assessed(api, "before")["remaining"] == 60

    # A Redis that has hung accepts connections, and answers nothing.
    redis.process.send_signal(signal.SIGSTOP)
    plant.add_parts(api, "hung")
    redis.stop()
    codes = [f"P{n}" for n in range(20)]
    for code in codes:
        plant.add_parts(api, code)
    operation = plant.start_plan(api)
    assert server.log.read_text().count("broker is down") < len(codes), "each write tried it"
    health = httpx.get(f"{site.url}/health/", timeout=60)
    assert (health.status_code, health.json()["status"]) == (200, "degraded")

    redis.start()
    assert [plant.assessed(api, code)["remaining"] for code in ["hung", *codes]] == [60] * 21
    assert plant.ended(site, operation) == ("done", 1)
    assert (count(site, "maintenance_plan"), count(site, "maintenance_job")) == (1, 22)


def test_a_plan_delivered_to_two_workers_is_made_once(site, redis):
    site.env |= {"RESURS_BROKER_URL": redis.url, "RESURS_LOG_LEVEL": "INFO"}
    site.serve()
    plant.add_parts(api := site.api(), "P")
    operation = plant.start_plan(api)
    workers = [site.start("worker", "--no-beat") for _ in range(2)]
    with no_writes(site), Celery(broker=redis.url, set_as_current=False) as sender:

        def each_has_given_one_up():
            sender.send_task(plan_in_background.name, [operation])
            ended = rf"{plan_in_background.name}\S+ succeeded"
            return all(re.search(ended, worker.log.read_text()) for worker in workers)

        wait_for(each_has_given_one_up)
        assert count(site, "maintenance_plan") == 0
    assert plant.ended(site, operation) == ("done", 1)
    assert (count(site, "maintenance_plan"), count(site, "maintenance_job")) == (1, 1)


@on_postgres
def test_a_plan_outlives_the_loss_of_every_connection_to_the_database(site):
    site.serve()
    plant.add_parts(api := site.api(), "P")
    with trap(site, FINISHING) as caught:
        operation = plant.start_plan(api)
        caught()
        # All but the one that holds the trap, and this one.
        site.sql(
            """SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
            WHERE datname = current_database() AND pid <> pg_backend_pid()
            AND NOT starts_with(query, 'CREATE TRIGGER')"""
        )
    assert plant.ended(site, operation) == ("done", 2)
    assert count(site, "maintenance_plan") == 1
    plant.add_parts(api, "after")
    assert plant.assessed(api, "after")["remaining"] == 60


@on_postgres
def test_a_queue_of_long_work_does_not_hold_up_the_assessments(site):
    site.serve()
    api = site.api()
    with trap(site, FINISHING) as caught:
        operations = [plant.start_plan(api) for _ in range(6)]
        caught()
        plant.add_parts(api, "P")
        assert plant.assessed(api, "P")["remaining"] == 60
    assert [plant.ended(site, operation) for operation in operations] == [("done", 1)] * 6
