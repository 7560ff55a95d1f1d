import threading

import pytest
from django.db import connection, transaction

from config.accounts.models import User
from config.integration import feed
from config.integration.tasks import tidy_up
from equipment import journal, records
from equipment.models import Asset, Change, Reading
from reliability.assessments.models import Assessment
from reliability.assessments.storing import refresh
from tests import make


def follow(client, cursor="", **query):
    """Every change after the cursor, and the cursor to go on from."""
    page = client.get("/api/v1/changes/", {"cursor": cursor, **query}).json()
    changes = page["results"]
    while page["next"]:
        page = client.get(page["next"]).json()
        changes += page["results"]
    return changes, page["cursor"]


def brief(changes):
    return [(change["kind"], change["action"], change["code"]) for change in changes]


def test_a_change_carries_its_record_and_says_whose_it_is(api):
    make.part_type("T")
    made = api().post("/api/v1/assets/", {"code": "A", "name": "Pump"}).json()
    changes, _ = follow(api())
    assert brief(changes) == [("type", "created", "T"), ("asset", "created", "A")]
    assert [change["own"] for change in changes] == [False, True]
    assert changes[1]["record"] == made


def test_an_empty_feed_gives_a_cursor_to_resume_from(api):
    nothing, cursor = follow(api())
    make.asset("A")
    changes, cursor = follow(api(), cursor)
    assert (nothing, brief(changes)) == ([], [("asset", "created", "A")])
    assert follow(api(), cursor) == ([], cursor)


def test_now_skips_the_past(api):
    make.asset("A")
    _, cursor = follow(api(), "now")
    make.asset("B")
    assert brief(follow(api(), cursor)[0]) == [("asset", "created", "B")]


def test_a_deletion_tells_the_code_and_the_external_id(api):
    single, bulk = make.asset("A", external_id="1"), make.asset("B", external_id="2")
    _, cursor = follow(api())
    records.delete(single)
    journal.note_many(Asset, "deleted", {bulk.pk: [bulk.pk]})
    bulk.delete()
    told = [
        (c["action"], c["code"], c["external_id"], c["record"]) for c in follow(api(), cursor)[0]
    ]
    assert told == [("deleted", "A", "1", None), ("deleted", "B", "2", None)]


@pytest.mark.parametrize("limit", [1, 2, 3, 5, 6, 7])
def test_pages_may_end_anywhere_in_a_bulk_write(api, limit):
    journal.note_many(Reading, "created", {1: [1, 2, 3], 2: [4], 3: [5, 6]})
    assert [change["id"] for change in follow(api(), limit=limit)[0]] == [1, 2, 3, 4, 5, 6]


def test_a_bulk_write_is_noted_in_parts_of_bounded_size(db):
    journal.note_many(Reading, "created", {1: range(25_000), 2: []})
    assert list(Change.objects.order_by("pk").values_list("count", flat=True)) == [
        10_000,
        10_000,
        5000,
    ]


def test_a_recomputed_forecast_is_a_change(api):
    life = {"life_model": "weibull", "life_unit": "days", "parameters": {"shape": 2, "scale": 100}}
    part = make.asset("A", installed=make.days_ago(30), **life)
    refresh()
    _, cursor = follow(api())
    make.event(part, make.days_ago(4), "replacement")
    refresh()
    (change,), _ = follow(api(), cursor, kind="assessment")
    assert (change["code"], change["record"]["age"]) == ("A", 4)


def test_users_stay_out_of_the_feed(api):
    records.write(User(username="someone", password="secret"))
    assert follow(api("admin"))[0] == []


@pytest.mark.parametrize("query", ["cursor=x", "cursor=99-0", "kind=user", "kind=", "since=1"])
def test_a_cursor_or_kind_from_elsewhere_is_refused(api, query):
    answer = api().get(f"/api/v1/changes/?{query}")
    assert [error["field"] for error in answer.json()["errors"]] == [query.split("=")[0]]


def test_daily_reassessment_does_not_grow_the_journal_or_hide_a_forecast(api):
    journal.note(Assessment, "updated", [1, 2, 3])
    for _ in range(10):
        journal.note(Assessment, "updated", [1, 2])
    feed.end()
    tidy_up()
    assert Change.objects.count() == 2
    assert {change["id"] for change in follow(api())[0]} == {1, 2, 3}


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
def test_a_transaction_that_commits_late_is_not_skipped(api, at_once):
    erp, written, read = api(), threading.Event(), threading.Event()

    def slow():
        with transaction.atomic():
            journal.note(Reading, "created", [1])
            written.set()
            assert read.wait(60)

    def quick():
        assert written.wait(60)
        journal.note(Reading, "created", [2])
        try:
            return follow(erp)
        finally:
            read.set()

    _, (early, cursor) = at_once(slow, quick)
    late, _ = follow(erp, cursor)
    assert ([c["id"] for c in early], [c["id"] for c in late]) == ([2], [1])


def test_readers_among_concurrent_writers_see_each_change_once(api, at_once):
    def writer(ids):
        for pk in ids:
            with transaction.atomic():
                journal.note(Reading, "created", [pk])
                threading.Event().wait(pk % 3 / 200)

    def reader(client):
        seen, cursor = [], ""
        for _ in range(15):
            changes, cursor = follow(client, cursor)
            seen += changes
        return seen, cursor

    clients = [api(), api()]
    writers = [lambda n=n: writer(range(n, 60, 3)) for n in range(3)]
    for seen, cursor in at_once(*writers, *[lambda c=c: reader(c) for c in clients])[3:]:
        assert sorted(c["id"] for c in seen + follow(api(), cursor)[0]) == list(range(60))
