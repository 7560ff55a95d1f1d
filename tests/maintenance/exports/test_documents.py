import io
import re
from datetime import date

import openpyxl
import pypdf
import pytest
from icalendar import Calendar

from equipment import wording
from equipment.models import Asset
from maintenance.exports import views
from maintenance.exports.files import plan_file
from maintenance.exports.ical import to_ical
from maintenance.plans.making import make_plan
from tests import make

NAME = "=Ґудзик <b>& з’єднання"


@pytest.fixture
def plan(db):
    machine = make.asset("007", name="Furnace", stop_cost=1000)
    kind = make.part_type(life_unit="months", interval=6, job_cost=250.5, job_hours=3)
    make.asset("007/1", name=NAME, parent=machine, type=kind, installed="2029-09-15")
    return make_plan(as_of=date(2030, 1, 1))


@pytest.fixture
def fetch(plan, signed_in):
    client = signed_in("viewer")
    return lambda rest: client.get(f"/plans/{plan.pk}/documents/{rest}", follow=True)


def rows_of(response):
    return list(openpyxl.load_workbook(io.BytesIO(response.content)).active.iter_rows())


def text_of(response):
    pages = pypdf.PdfReader(io.BytesIO(response.content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_the_yearly_workbook_has_each_job_in_its_month(fetch):
    row = next(r for r in rows_of(fetch("?year=2030&format=xlsx")) if r[0].value == "007/1")
    assert (row[1].value, row[1].data_type) == (NAME, "s")
    assert {at: cell.value for at, cell in enumerate(row[2:14], 1) if cell.value} == {
        3: "R 15*",
        9: "R 15*",
    }
    assert [cell.value for cell in row[14:]] == [6, 501]


@pytest.mark.parametrize("under", ["", "007", "007/1"])
def test_the_yearly_schedule_prices_the_stops_that_its_jobs_need(fetch, under):
    notes = [row[0].value for row in rows_of(fetch(f"?year=2030&format=xlsx&under={under}"))]
    assert f"Stops cost {wording.money(2000)} besides." in notes


def test_the_pdf_keeps_cyrillic_and_markup_as_text_and_can_be_signed(fetch):
    text = text_of(fetch("?year=2030&format=pdf"))
    assert all(words in text for words in (NAME, "Draft", "Chief mechanic", "R 15*"))


def test_a_stops_list_has_real_dates_and_the_reasons(plan, fetch):
    job = plan.jobs.first()
    row = next(r for r in rows_of(fetch(f"stop-{job.stop_id}.xlsx")) if r[1].value == "007/1")
    assert (row[0].value.date(), row[5].value) == (date(2030, 3, 15), job.reason)


def test_the_order_list_has_a_line_for_each_replacement(fetch):
    lines = [
        (row[3].value, row[4].value.date())
        for row in rows_of(fetch("spares.xlsx"))
        if row[1].value == "type"
    ]
    assert lines == [(1, date(2030, 3, 15)), (1, date(2030, 9, 15))]


def test_a_calendar_program_reads_the_feed_until_its_address_is_changed(plan, signed_in, client):
    owner, renew = signed_in("viewer"), f"/plans/{plan.pk}/documents/feed/"
    address = re.search(r'id="feed">(.+?)<', owner.post(renew, follow=True).text)[1]
    events = Calendar.from_ical(client.get(address).content).events
    starts = [event.start for event in events if NAME in event["summary"]]
    assert starts == [date(2030, 3, 15), date(2030, 9, 15)]
    owner.post(renew)
    assert client.get(address).status_code == 404


@pytest.mark.parametrize("name", ["Ґ" * 150, "x" + "Ґ;," * 50, "\\" * 90 + "Ґ", "a\nEND:VEVENT"])
def test_a_calendars_lines_are_short_whole_and_read_back_the_same(plan, name):
    Asset.objects.update(name=name)
    content, job = to_ical(plan), plan.jobs.first()
    assert all(len(line) <= 75 and line.decode() for line in content.splitlines())
    event = Calendar.from_ical(content).events[0]
    assert (event["summary"], event["description"]) == (f"Replace: {job.asset}", job.reason)
    assert (event.end, event["status"]) == (date(2030, 3, 16), "TENTATIVE")


def test_a_large_plans_file_is_made_in_the_background(plan, signed_in, tasks_run, monkeypatch):
    monkeypatch.setattr(views, "_MOST_JOBS_AT_ONCE", 1)
    client = signed_in("viewer")
    with tasks_run():
        progress = client.get(f"/plans/{plan.pk}/documents/?year=2030&format=pdf").url
    assert NAME in text_of(client.get(client.get(progress).url + "?download"))


def test_a_stop_of_the_register_has_one_job_list_with_room_for_its_reasons(plan):
    furnace = plan.stops.first().asset
    make.stop(furnace, "2030-03-10", "2030-03-20")
    make.asset("007/2", parent=furnace, life_unit="years", interval=1, installed="2029-03-12")
    make.asset("007/3", parent=furnace, life_unit="years", interval=1, installed="2029-03-18")
    stop = make_plan(as_of=date(2030, 1, 1)).stops.filter(planned=True).last()
    content, _name = plan_file(stop.plan, "stop", "xlsx", stop=stop.pk)
    page = openpyxl.load_workbook(io.BytesIO(content)).active
    codes = [cell for cell in page["B"] if str(cell.value).startswith("007/")]
    assert [cell.value for cell in codes] == ["007/2", "007/1", "007/3"]
    assert page.row_dimensions[codes[0].row].height >= 45
