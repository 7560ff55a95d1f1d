from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from config.accounts.models import Token, User
from config.integration import throttling

TYPES = "/api/v1/types/"


@pytest.mark.parametrize(
    "end",
    [
        lambda: Token.objects.update(expires=timezone.now() - timedelta(seconds=1)),
        lambda: Token.objects.update(revoked=timezone.now()),
        lambda: User.objects.update(is_active=False),
    ],
    ids=["expired", "revoked", "user disabled"],
)
def test_a_token_that_has_ended_is_refused(api, end):
    erp = api()
    assert erp.get(TYPES).status_code == 200
    end()
    assert erp.get(TYPES).status_code == 401


def test_a_session_opens_the_schema_but_not_the_records(signed_in):
    viewer = signed_in("viewer")
    assert viewer.get("/api/v1/schema/").json()["info"]["title"] == "Resurs"
    assert viewer.get(TYPES).status_code == 401


def test_a_token_past_its_rate_waits_as_long_as_it_is_told(api, settings, monkeypatch):
    settings.API_RATE, clock = 3, [1000.0]
    monkeypatch.setattr(throttling, "monotonic", lambda: clock[0])
    erp = api()
    answers = [erp.get(TYPES) for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert (answers[3]["Retry-After"], answers[3].json()["status"]) == ("20", 429)
    assert api().get(TYPES).status_code == 200
    clock[0] += 20
    assert [erp.get(TYPES).status_code for _ in range(2)] == [200, 429]


def test_a_read_writes_nothing(api):
    erp = api()
    with CaptureQueriesContext(connection) as queries:
        erp.get(TYPES)
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
