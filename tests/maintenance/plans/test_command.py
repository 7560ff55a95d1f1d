import csv
import io
import json
from datetime import datetime

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from maintenance.plans.models import Plan
from tests import make

pytestmark = pytest.mark.django_db


@pytest.fixture
def pump():
    machine = make.asset("M", stop_cost=500)
    values = {"life_unit": "days", "interval": 100, "job_cost": 40, "job_hours": 2}
    return make.asset("007", parent=machine, installed="2026-01-01", **values)


def run(*arguments):
    output = io.StringIO()
    call_command("plan", "--as-of=2026-03-01", "--horizon-days=90", *arguments, stdout=output)
    return output.getvalue()


def test_the_plan_is_printed_and_stored_as_a_draft(pump):
    plan = json.loads(run())
    assert (plan["as_of"], plan["horizon_days"], plan["cost"]) == ("2026-03-01", 90, 540)
    assert [(s["asset"], s["date"], s["cost"]) for s in plan["stops"]] == [("M", "2026-04-11", 500)]
    names = ("asset", "action", "date", "latest_date", "strategy", "cost", "hours")
    assert [[job[name] for name in names] for job in plan["jobs"]] == [
        ["007", "replace", "2026-04-11", "2026-04-11", "calendar", 40, 2]
    ]
    assert Plan.objects.get().status == "draft"


def test_a_workbook_has_real_dates_and_numbers(pump, tmp_path):
    run(f"--output={tmp_path / 'plan.xlsx'}")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    job = dict(zip(*book["jobs"].values, strict=True))
    assert book.sheetnames == ["jobs", "stops", "warnings"]
    assert (job["asset"], job["date"], job["cost"]) == ("007", datetime(2026, 4, 11), 40)  # noqa: DTZ001


def test_a_csv_file_has_the_jobs(pump, tmp_path):
    run(f"--output={tmp_path / 'plan.csv'}")
    [job] = csv.DictReader(io.StringIO((tmp_path / "plan.csv").read_text("utf-8-sig")))
    assert (job["asset"], job["date"]) == ("007", "2026-04-11")


@pytest.mark.parametrize("days", [0, -5, 9133])
def test_a_horizon_outside_25_years_is_refused(days):
    with pytest.raises(CommandError, match="--horizon-days: Enter from 1 to 9132 days"):
        run(f"--horizon-days={days}")


def test_an_empty_register_gives_an_empty_plan():
    plan = json.loads(run())
    assert (plan["jobs"], plan["stops"], plan["warnings"], plan["cost"]) == ([], [], [], 0)
