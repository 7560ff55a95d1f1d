import io
import json
from datetime import datetime

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from reliability.assessments import storing
from reliability.assessments.models import Assessment
from tests import make
from tests.make import days_ago


@pytest.fixture
def valve(db):
    shop = make.asset("shop")
    return make.asset("V/01", parent=shop, life_unit="days", interval=100, installed=days_ago(10))


def assess(*arguments):
    out = io.StringIO()
    call_command("assess", *map(str, arguments), stdout=out)
    return json.loads(out.getvalue() or "null")


def test_assess_lists_the_parts_and_stores_today(valve):
    (result,) = assess()
    assert result.items() >= {
        "asset": "V/01", "life_unit": "days", "age": 10, "median_life": None,
        "guaranteed_life": 100, "remaining": 90, "reliability": None, "safety_index": 1,
        "state": "serviceable", "limit_date": str(days_ago(-90)),
    }.items()  # fmt: skip
    assert Assessment.objects.count() == 2


def test_another_day_leaves_todays_results_alone(valve):
    assess()
    assert assess("--as-of", days_ago(-200))[0]["state"] == "due"
    assert Assessment.objects.get(asset=valve).age == 10


def test_a_part_is_new_on_its_first_day_and_absent_before(valve):
    (new,) = assess("--as-of", days_ago(10))
    assert (new["safety_index"], new["state"]) == (None, "serviceable")
    assert assess("--as-of", days_ago(11)) == []


def test_a_day_outside_the_supported_years_is_refused(db):
    with pytest.raises(CommandError, match="outside the years"):
        assess("--as-of", "9999-12-31")


def test_a_workbook_has_real_numbers_and_dates(valve, tmp_path):
    assess("--output", tmp_path / "life.xlsx")
    result = dict(zip(*openpyxl.load_workbook(tmp_path / "life.xlsx").active.values, strict=True))
    assert (result["remaining"], result["limit_date"]) == (
        90,
        datetime.fromisoformat(str(days_ago(-90))),
    )


def test_the_example_shaft_is_within_months_of_its_guaranteed_life(plant):
    results = {result["asset"]: result for result in assess("--as-of", make.PLANT_DAY)}
    assert 0 < results["BF3-SHELL-2"]["remaining"] < 0.5
    assert "unknown" not in {result["state"] for result in results.values()}


def test_the_api_addresses_an_assessment_by_code_and_shows_it_stale(valve, api):
    storing.refresh()
    body = api().get("/api/v1/assessments/V/01/").json()
    assert (body["remaining"], body["safety_index"], body["stale"]) == (90, 1, False)
    make.event(valve, days_ago(1), "failure")
    assert api().get("/api/v1/assessments/V/01/").json()["stale"] is True


@pytest.mark.parametrize(
    ("query", "codes"),
    [
        ("subtree=shop", ["shop", "V/01"]),
        ("asset=shop", ["shop"]),
        ("state=unknown", ["bare"]),
        ("is_part=true", ["V/01", "bare"]),
    ],
)
def test_the_api_filters(valve, api, query, codes):
    make.asset("bare")
    storing.refresh()
    results = api("viewer").get(f"/api/v1/assessments/?{query}").json()["results"]
    assert [result["asset"] for result in results] == codes


def test_the_api_pages_through_a_plant_in_constant_queries(
    plant, api, django_assert_max_num_queries
):
    storing.refresh()
    client = api()
    with django_assert_max_num_queries(4):
        first = client.get("/api/v1/assessments/?limit=30").json()
    rest = client.get(first["next"]).json()["results"]
    assert len(first["results"] + rest) == Assessment.objects.count() > 30
