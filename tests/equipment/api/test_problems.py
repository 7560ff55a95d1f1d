import pytest

from equipment import records
from equipment.models import Reading
from tests import make

READINGS = "/api/v1/readings/"


def problem(answer):
    assert answer["Content-Type"] == "application/problem+json"
    assert answer.json()["status"] == answer.status_code
    return answer.status_code, [error["field"] for error in answer.json()["errors"]]


@pytest.mark.parametrize(
    ("field", "text"),
    [
        *(("value", v) for v in ["NaN", "-Infinity", "1e999", "1e16", "9" * 400, "true", '"1"']),
        *(("value", v) for v in ["null", "[1]"]),
        *(("asset", v) for v in ["7", '"nowhere"', "{}", r'"\ud800"']),
        *(("note", v) for v in [r'"a\u0000"', r'"\udfff"', "5", f'"{"x" * 251}"']),
        *(("date", v) for v in ['"02.05.2026"', '"2026-02-30"', '"0001-01-01"', "20260502"]),
        *(("date", v) for v in ['"0001-01-01T00:00+10:00"', '"2026-05-02T25:00"']),
        ("time", '"10:00+03:00"'),
        ("voided", '"no"'),
        ("meter_change", "[]"),
        ("valeu", "1"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_value_is_refused_by_its_field(api, field, text):
    make.asset("7")
    values = {"asset": '"7"', "date": '"2026-05-02"', "quantity": '"wear"', "value": "1"}
    body = ",".join(f'"{name}":{value}' for name, value in (values | {field: text}).items())
    answer = api().post(READINGS, f"{{{body}}}", content_type="application/json")
    assert problem(answer) == (400, [field])
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("body", "status"),
    [
        *((body, 400) for body in [b"{", b"\xff", b"null", b"5", b'{"a":1,"a":2}', b"9" * 5000]),
        *((body, 400) for body in [rb'{"\ud800":1}', b"[" * 100_000, b"[" * 30 + b"]" * 30]),
        (b" " * 2_500_001, 413),
    ],
    ids=lambda value: str(value)[:16],
)
@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "1"}], ids=["", "with a key"])
def test_a_bad_body_is_refused(api, body, status, headers):
    answer = api().post(READINGS, body, content_type="application/json", headers=headers)
    assert problem(answer)[0] == status


@pytest.mark.parametrize(
    "query",
    [
        "asset=nowhere", "asset=", "subtree=nowhere", "date_from=01/02/2026", "voided=perhaps",
        "assset=A", "limit=0", "limit=many", "cursor=x", "cursor=cD14", "point=a&point=b",
    ],
)  # fmt: skip
def test_a_filter_that_cannot_be_applied_is_refused(api, query):
    assert problem(api().get(f"{READINGS}?{query}")) == (400, [query.split("=")[0]])


def test_a_misspelt_field_draws_a_suggestion(api):
    answer = api().post("/api/v1/types/", {"code": "T", "name": "T", "jobcost": 1})
    assert answer.json()["detail"] == "jobcost: There is no such field. Did you mean “job_cost”?"


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/api/v2/assets/", 404),
        ("/api/v1/nothing/", 404),
        ("/api/v1/assets/nowhere/", 404),
        (f"{READINGS}{'9' * 30}/", 404),
        ("/api/v1/assets/a%00/", 400),
        (f"{READINGS}?point=%00", 400),
    ],
)
def test_a_bad_address_is_a_problem(api, path, status):
    assert problem(api().get(path))[0] == status


def test_a_wrong_method_type_or_host_is_a_problem(api):
    wrong_method = api().delete("/api/v1/changes/")
    assert (problem(wrong_method)[0], wrong_method["Allow"]) == (405, "GET, HEAD, OPTIONS")
    assert problem(api().post(READINGS, "a,b", content_type="text/csv"))[0] == 415
    assert problem(api().get(READINGS, headers={"Accept": "text/csv"}))[0] == 406
    assert problem(api().get(READINGS, headers={"Host": "other.invalid"}))[0] == 400


def test_a_crash_is_a_problem_that_tells_no_secrets(api, monkeypatch):
    monkeypatch.setattr(records, "save_type", lambda kind: {}["secret"])
    erp = api()
    erp.raise_request_exception = False
    answer = erp.post("/api/v1/types/", {"code": "T", "name": "T"})
    assert problem(answer)[0] == 500
    assert "secret" not in answer.text


def test_a_post_without_the_last_slash_is_written_and_not_redirected(api):
    assert api().post("/api/v1/types", {"code": "T", "name": "T"}).status_code == 201
