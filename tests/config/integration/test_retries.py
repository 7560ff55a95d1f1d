from datetime import timedelta
from functools import partial

import pytest
from django.db import DatabaseError
from django.utils import timezone

from config.integration.models import Receipt
from config.integration.tasks import tidy_up
from equipment.models import Asset, Event
from tests import make

EVENTS = "/api/v1/events/"
FAILURE = {"asset": "A", "date": "2026-05-02", "kind": "failure"}
KEY = {"Idempotency-Key": "night-1"}


@pytest.fixture(autouse=True)
def asset(db):
    return make.asset("A")


def age_receipts(days):
    Receipt.objects.update(created=timezone.now() - timedelta(days=days))
    tidy_up()


def test_a_call_repeated_days_later_gets_the_first_answer(api):
    first = api().post(EVENTS, FAILURE, headers=KEY)
    age_receipts(days=29)
    again = api().post(EVENTS, dict(reversed(FAILURE.items())), headers=KEY)
    assert (again.status_code, again.json(), again["ETag"]) == (201, first.json(), first["ETag"])
    assert (again["Idempotent-Replayed"], Event.objects.count()) == ("true", 1)


def test_keys_are_forgotten_after_a_month(api):
    api().post(EVENTS, FAILURE, headers=KEY)
    age_receipts(days=31)
    assert not Receipt.objects.exists()


def test_a_repeated_delete_answers_as_the_first_did(api):
    statuses = [api().delete("/api/v1/assets/A/", headers=KEY).status_code for _ in range(2)]
    assert statuses == [204, 204]


def test_a_key_with_another_body_or_route_is_refused(api):
    api().post(EVENTS, FAILURE, headers=KEY)
    assert api().post(EVENTS, FAILURE | {"cost": 1}, headers=KEY).status_code == 422
    assert api().post("/api/v1/readings/", FAILURE, headers=KEY).status_code == 422


def test_each_user_has_keys_of_their_own(api):
    api("integration").post(EVENTS, FAILURE, headers=KEY)
    api("mechanic").post(EVENTS, FAILURE, headers=KEY)
    assert Event.objects.count() == 2


def test_a_refused_call_leaves_its_key_free(api):
    assert api().post(EVENTS, FAILURE | {"kind": "?"}, headers=KEY).status_code == 400
    assert api().post(EVENTS, FAILURE, headers=KEY).status_code == 201


def test_a_key_does_not_stand_in_for_a_token(client):
    for headers in (KEY, KEY | {"Authorization": "Bearer wrong"}):
        answer = client.post(EVENTS, FAILURE, "application/json", headers=headers)
        assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("key", ["", "k" * 256, "a\0"])
def test_an_unusable_key_is_refused(api, key):
    assert api().post(EVENTS, FAILURE, headers={"Idempotency-Key": key}).status_code == 400


def test_a_write_whose_key_cannot_be_stored_is_undone(api, monkeypatch):
    def fail(*args, **kwargs):
        raise DatabaseError

    monkeypatch.setattr(Receipt, "save", fail)
    with pytest.raises(DatabaseError):
        api().post(EVENTS, FAILURE, headers=KEY)
    assert not Event.objects.exists()


def test_concurrent_retries_apply_once(api, at_once):
    answers = at_once(*[partial(api().post, EVENTS, FAILURE, headers=KEY) for _ in range(4)])
    assert [(a.status_code, a.json()["id"]) for a in answers] == [(201, Event.objects.get().pk)] * 4


def test_concurrent_upserts_create_once(api, at_once):
    row = {"code": "B", "name": "B"}
    answers = at_once(*[partial(api().post, "/api/v1/assets/", row) for _ in range(4)])
    assert sorted(answer.status_code for answer in answers) == [200, 200, 200, 201]


def test_of_concurrent_updates_with_one_tag_only_one_wins(api, at_once):
    address = "/api/v1/assets/A/"
    match = {"If-Match": api().get(address)["ETag"]}
    calls = [partial(api().patch, address, {"name": name}, headers=match) for name in "WXYZ"]
    statuses = dict(zip("WXYZ", (answer.status_code for answer in at_once(*calls)), strict=True))
    assert sorted(statuses.values()) == [200, 412, 412, 412]
    assert statuses[Asset.objects.get().name] == 200
