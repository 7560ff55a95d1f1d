import threading

import pytest
from django.db import connection

from equipment import locks, operations
from equipment.models import Asset, Operation
from equipment.phrases import Phrase, Refusal
from tests import make


@operations.operation
def add_asset(run, code):
    if not code:
        raise Refusal("A value is required.")
    make.asset(f"{code}{Asset.objects.count()}")
    run.finish(page="/tree/")


def start(code="A"):
    return operations.start(add_asset, Phrase("Adding"), code=code)


def test_an_operation_delivered_twice_is_applied_once(db):
    pk = start().pk
    add_asset(pk)
    add_asset(pk)
    assert (Asset.objects.count(), Operation.objects.get().status) == (1, "done")


def test_the_sweep_resumes_what_the_broker_dropped(tasks_run):
    start()
    with tasks_run():
        operations.resume_unfinished()
    assert Operation.objects.get().status == "done"


def test_a_refusal_is_shown_on_the_progress_page(signed_in):
    add_asset((started := start("")).pk)
    assert "A value is required." in signed_in("viewer").get(started.get_absolute_url()).text


def test_work_that_keeps_killing_its_worker_is_given_up(db):
    Operation.objects.filter(pk=(pk := start().pk)).update(status="running", attempts=3)
    add_asset(pk)
    assert (Asset.objects.count(), Operation.objects.get().status) == (0, "failed")


@pytest.mark.django_db(transaction=True)
def test_a_lock_has_one_holder_at_a_time():
    won = []

    def try_it():
        with locks.holding("name", wait=False) as got:
            won.append(got)
        connection.close()

    def from_another_thread():
        (thread := threading.Thread(target=try_it)).start()
        thread.join()

    with locks.holding("name"):
        from_another_thread()
    from_another_thread()
    assert won == [False, True]
