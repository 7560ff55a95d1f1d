import threading
from unittest import mock

import pytest
from django.db import connection
from django.db.models import F
from django.utils import timezone

from equipment import locks, records
from equipment.models import Asset, Change, Reading
from reliability.assessments import storing, tasks
from reliability.assessments.models import Assessment, PastForecast
from tests import make
from tests.make import days_ago

WEAR = {"limit": 2, "rate_mean": 0.01, "rate_sd": 0.003, "initial_sd": 0.02, "measurement_sd": 0.02}


@pytest.fixture
def liner(db):
    return make.asset(
        life_model="linear-wear", life_unit="days", parameters=WEAR, installed=days_ago(100)
    )


def flags(asset):
    return [
        str(flag or "") for flag in asset.readings.order_by("date").values_list("flag", flat=True)
    ]


def load(asset, quantity, *readings):
    Reading.objects.bulk_create(
        Reading(asset=asset, date=days_ago(ago), quantity=quantity, value=value)
        for ago, value in readings
    )
    records.mark_stale(below=[asset.pk])
    storing.refresh()


def test_a_reading_brings_a_new_forecast_by_itself(liner, tasks_run):
    with tasks_run():
        make.reading(liner, days_ago(0), "wear", 1.6)
    assert Assessment.objects.get().median_life == pytest.approx(125, rel=0.01)


def test_a_transaction_of_many_writes_queues_one_sweep(liner, tasks_run):
    with mock.patch.object(tasks.assess_stale, "apply_async") as sent, tasks_run():
        for ago in range(5):
            make.event(liner, days_ago(ago), "downtime")
    assert sent.call_count == 1


def test_the_sweep_renews_yesterdays_results(liner):
    storing.refresh()
    Assessment.objects.update(as_of=days_ago(1), age=99)
    assert Assessment.objects.get().is_stale
    tasks.assess_stale()
    assert (Assessment.objects.get().age, Assessment.objects.get().is_stale) == (100, False)


def test_a_sweep_with_nothing_stale_only_looks(liner, django_assert_max_num_queries):
    storing.refresh()
    with django_assert_max_num_queries(3):
        tasks.assess_stale()


def test_an_older_result_never_overwrites_a_newer_one(liner, stored):
    today = timezone.localdate()
    slow = storing.compute([liner.pk], today)
    make.event(liner, days_ago(5), "replacement")
    storing.refresh()
    storing.store([liner.pk], slow, today)
    assert Assessment.objects.get().age == 5


def test_a_result_that_took_past_midnight_is_dropped(liner):
    storing.store([liner.pk], storing.compute([liner.pk], days_ago(1)), days_ago(1))
    assert not Assessment.objects.exists()


def test_only_a_changed_result_enters_the_feed(liner):
    feed = Change.objects.filter(model="reliability.assessment")
    storing.refresh()
    records.mark_stale([liner.pk])
    storing.refresh()
    assert [change.ids for change in feed.all()] == [[liner.pk]]
    make.reading(liner, days_ago(0), "wear", 1.1)
    storing.refresh()
    assert feed.count() == 2


def test_the_history_keeps_each_day_on_which_the_forecast_moved(liner, stored):
    first = stored(liner).limit_date
    PastForecast.objects.update(as_of=days_ago(7))
    for value in (1.2, 1.22):
        make.reading(liner, days_ago(0), "wear", value)
        last = stored(liner).limit_date
    history = liner.past_forecasts.order_by("as_of").values_list("as_of", "limit_date")
    assert list(history) == [(days_ago(7), first), (days_ago(0), last)]


def test_an_unlikely_reading_is_flagged_as_it_is_saved(liner):
    assert make.reading(liner, days_ago(50), "wear", 0.5).flag is None
    assert "far more worn" in str(make.reading(liner, days_ago(40), "wear", 1.6).flag)


def test_over_24_running_hours_a_day_are_flagged(db):
    machine = make.asset()
    make.reading(machine, days_ago(3), "hours", 100)
    assert make.reading(machine, days_ago(2), "hours", 124).flag is None
    assert "over 24 a day" in str(make.reading(machine, days_ago(1), "hours", 149).flag)


def test_a_loaded_reading_that_suggests_a_renewal_is_flagged_until_one_is_recorded(liner):
    load(liner, "wear", (80, 0.2), (50, 0.5), (20, 0.8), (5, 0.05))
    assert ["renewed" in flag for flag in flags(liner)] == [False, False, False, True]
    make.event(liner, days_ago(10), "replacement")
    storing.refresh()
    assert flags(liner) == [""] * 4


def test_a_loaded_meter_of_a_node_is_flagged_where_it_falls(db):
    machine = make.asset("machine")
    make.asset(parent=machine)
    load(machine, "hours", (30, 9000), (20, 910), (10, 9200))
    assert [bool(flag) for flag in flags(machine)] == [False, True, False]


def in_threads(*jobs):
    def run(job):
        try:
            job()
        finally:
            connection.close()

    threads = [threading.Thread(target=run, args=[job]) for job in jobs]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


@pytest.mark.django_db(transaction=True)
def test_workers_share_the_chunks_and_agree_on_the_roll_up(monkeypatch):
    monkeypatch.setattr(storing, "CHUNK", 5)
    shop = make.asset("shop")
    values = {"parent": shop, "life_unit": "days", "interval": 20}
    Asset.objects.bulk_create(
        Asset(code=n, name=n, installed=days_ago(n), **values) for n in range(30)
    )
    Asset.objects.update(revision=F("revision") + 1)
    with mock.patch.object(storing, "compute", wraps=storing.compute) as compute:
        in_threads(*[tasks.assess_stale] * 4)
    computed = [pk for call in compute.call_args_list for pk in call.args[0]]
    assert len(computed) == len(set(computed)) == 31
    node = Assessment.objects.get(asset=shop)
    assert (node.serviceable_parts, node.due_parts, node.unknown_parts) == (20, 10, 0)


@pytest.mark.django_db(transaction=True)
def test_a_chunk_that_another_worker_has_is_left_to_it():
    part = make.asset()
    Asset.objects.update(revision=F("revision") + 1)
    with locks.holding(f"assess {part.pk // storing.CHUNK}"):
        in_threads(tasks.assess_stale)
    assert list(storing.stale_assets()) == [part]


@pytest.mark.django_db(transaction=True)
def test_a_new_record_does_not_wait_for_the_worker_that_has_its_chunk():
    part = make.asset(life_unit="days", interval=100, installed=days_ago(40))
    with locks.holding(f"assess {part.pk // storing.CHUNK}"):
        in_threads(lambda: make.event(part, days_ago(3), "failure"))
    assert Assessment.objects.get().age == 3
