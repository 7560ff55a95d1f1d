import errno
import threading
from datetime import timedelta

import pytest
from django.db import OperationalError, connection, transaction
from django.utils import timezone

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


FAULTS = {
    "deadlock": OperationalError("deadlock detected"),
    "disk": OSError(errno.ENOSPC, "No space left on device"),
    "bug": KeyError("bug"),
}


@operations.operation
def fail_once(run, fault):
    if Operation.objects.get(pk=run.operation_id).attempts == 1:
        raise FAULTS[fault]
    run.finish(page="/tree/")


@operations.operation
def lose_the_race(run):
    run.finish(page="/the-other-worker/")
    with transaction.atomic():
        make.asset()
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


@pytest.mark.parametrize(
    ("fault", "status", "error"),
    [("deadlock", "done", "None"), ("disk", "failed", "disk is full"), ("bug", "failed", "log")],
)
def test_only_a_passing_fault_is_tried_again(tasks_run, fault, status, error):
    fail_once(operations.start(fail_once, Phrase("Adding"), fault=fault).pk)
    with tasks_run():
        operations.resume_unfinished()
    assert Operation.objects.get().status == status
    assert error in str(Operation.objects.get().error)


def test_a_result_is_undone_if_another_worker_has_finished_first(db):
    lose_the_race(operations.start(lose_the_race, Phrase("Adding")).pk)
    assert (Asset.objects.count(), Operation.objects.get().page) == (0, "/the-other-worker/")


def test_work_that_this_release_does_not_know_blocks_no_other(tasks_run):
    Operation.objects.filter(pk=start().pk).update(task="gone")
    start()
    with tasks_run():
        operations.resume_unfinished()
    assert [each.status for each in Operation.objects.order_by("pk")] == ["failed", "done"]


def test_old_operations_are_forgotten_with_their_locks(db, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    add_asset(start().pk)
    Operation.objects.update(finished=timezone.now() - timedelta(days=31))
    waiting = start()
    operations.forget_old()
    assert (list(Operation.objects.all()), list(tmp_path.glob("locks/*"))) == ([waiting], [])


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
