import io
import json
import os
import re
import shutil
from collections import Counter
from datetime import date, datetime

import openpyxl
import polib
import pypdf
import pytest
from django.core.management import call_command
from django.utils import translation

from config.management.commands.makemessages import extract
from equipment import wording
from equipment.models import Asset, Event, PartType, Reading
from equipment.models.history import EventKind
from equipment.sheets.loading import load_files
from equipment.terms import CONDITION_QUANTITIES
from maintenance.plans.making import make_plan
from maintenance.plans.models import Job
from tests import make
from tests.catalogues import SOURCES

UKRAINIAN = {"Accept-Language": "uk"}
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[sdr]|\{[^{}]*\}|[{}]|</?\w+>")


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile(str(SOURCES / "uk" / "LC_MESSAGES" / "django.po"))


@pytest.fixture
def fetch(signed_in):
    client = signed_in()
    return lambda address, language="uk": client.get(
        address, headers={"Accept-Language": language}, follow=True
    )


@pytest.fixture
def knife(db):
    kind = make.part_type(life_unit="months", interval=6, job_cost=12250, job_hours=2.5)
    knife = make.asset("НІЖ-1", name="Ніж", type=kind, installed="2025-09-15")
    make.reading(knife, "2025-11-03", "wear", 1.125)
    make.event(knife, "2025-11-04", "repair", hours=1.5, cost=1200.5)
    return knife


@pytest.fixture
def plan(knife):
    return make_plan(as_of=date(2026, 1, 1))


def translations(entry):
    return list(entry.msgstr_plural.values()) or [entry.msgstr]


def test_nothing_is_untranslated_or_fuzzy(catalogue):
    assert [entry.msgid for entry in catalogue if not entry.translated()] == []


@pytest.mark.skipif(not shutil.which("xgettext") and not os.environ.get("CI"), reason="no gettext")
def test_the_catalogue_has_every_string_of_the_source(catalogue):
    known = {(entry.msgctxt, entry.msgid) for entry in catalogue}
    found = {(entry.msgctxt, entry.msgid) for entry in extract()}
    assert (None, "{number} is cancelled. Reopen it first.") in found
    assert found - known == set(), "Run `make messages`, and translate what it lists."


def test_every_translation_keeps_its_placeholders_and_tags(catalogue):
    wrong = [
        text
        for entry in catalogue
        for text in translations(entry)
        if sorted(PLACEHOLDER.findall(text)) != sorted(PLACEHOLDER.findall(entry.msgid))
    ]
    assert wrong == []


def test_a_translation_with_percent_placeholders_has_no_bare_percent_sign(catalogue):
    texts = [text for entry in catalogue if "%(" in entry.msgid for text in translations(entry)]
    assert [text for text in texts if "%" in PLACEHOLDER.sub("", text)] == []


def test_dates_numbers_and_units_are_local():
    with translation.override("uk"):
        assert wording.day(date(2026, 3, 5)) == "05.03.2026"
        assert wording.number(12345.67, 7) == "12\u00a0345,67"
        assert wording.amount(1.48, "years") == "1,48\u00a0р."
        assert wording.money(1200.4) == "1200\u00a0грн"


def test_a_plan_made_in_english_gives_its_reasons_in_ukrainian(plan, fetch):
    page = fetch(plan.jobs.earliest("date").get_absolute_url()).text
    assert "Строк настає через 6 міс. після останньої роботи." in page
    assert "15.03.2026" in page


def test_a_plan_made_in_ukrainian_gives_its_reasons_in_english(knife):
    with translation.override("uk"):
        make_plan(as_of=date(2026, 1, 1))
    assert "It is due 6 months after the last job." in Job.objects.earliest("date").reason


def test_an_error_is_in_ukrainian_and_names_its_field_as_the_api_does(knife, api):
    row = {"asset": knife.code, "date": "2025-12-01", "quantity": "hardness", "value": 15.5}
    answer = api().post("/api/v1/readings/", row, format="json", headers=UKRAINIAN)
    assert answer.status_code == 400
    assert answer.json()["detail"].startswith("value: 15,5 поза межами 50–700 HB.")


def test_a_lists_csv_is_what_ukrainian_excel_expects(knife, fetch):
    header, row = fetch("/readings/?export=csv").content.decode("utf-8-sig").splitlines()
    cells = dict(zip(header.lower().split(";"), row.split(";"), strict=True))
    assert (cells["дата"], cells["величина"], cells["значення"]) == ("03.11.2025", "Знос", "1,125")


def test_a_lists_workbook_has_ukrainian_words_and_real_dates_and_numbers(knife, fetch):
    sheet = openpyxl.load_workbook(io.BytesIO(fetch("/events/?export=xlsx").content)).active
    cells = {title.value.lower(): cell for title, cell in sheet.iter_cols()}
    assert (cells["вид"].value, cells["години"].value, cells["вартість"].value) == (
        "Ремонт",
        1.5,
        1200.5,
    )
    assert cells["дата"].value == datetime.fromisoformat("2025-11-04")
    assert cells["дата"].number_format == "dd.mm.yyyy"


def test_the_yearly_schedule_is_in_ukrainian(plan, fetch):
    content = fetch(f"/plans/{plan.pk}/documents/?year=2026&format=pdf").content
    text = " ".join(pypdf.PdfReader(io.BytesIO(content)).pages[0].extract_text().split())
    for words in ("ремонту на 2026 рік", "Головний механік", "01.01.2026", "24 500"):
        assert words in text


def test_the_apis_values_are_the_same_in_every_language(knife, api):
    client = api()
    event = client.get("/api/v1/events/", headers=UKRAINIAN).json()["results"][0]
    assert (event["date"], event["kind"], event["hours"]) == ("2025-11-04", "repair", 1.5)
    assert event == client.get("/api/v1/events/").json()["results"][0]


def test_the_export_command_writes_the_same_in_every_language(knife, tmp_path):
    for name in ("events.csv", "events.json"):
        call_command("export", "events", "--output", str(tmp_path / f"en-{name}"))
        with translation.override("uk"):
            call_command("export", "events", "--output", str(tmp_path / name))
        assert (tmp_path / name).read_bytes() == (tmp_path / f"en-{name}").read_bytes()
    assert json.loads((tmp_path / "events.json").read_text("utf-8"))[0]["date"] == "2025-11-04"


@pytest.mark.parametrize(("language", "extension"), [("uk", "csv"), ("uk", "xlsx"), ("en", "csv")])
@pytest.mark.parametrize(("kind", "model"), [("readings", Reading), ("events", Event)])
def test_an_exported_list_loads_back(knife, fetch, tmp_path, kind, model, language, extension):
    for quantity in (*CONDITION_QUANTITIES, "hours", "tappings", "тонни"):
        make.reading(knife, "2025-12-01", quantity, 100)
    for change in Reading.MeterChange.values:
        make.reading(knife, "2025-12-02", "hours", 5, meter_change=change, voided=True)
    for happened in EventKind.values:
        make.event(knife, "2025-12-03", happened, hours=1)
    names = [field.attname for field in model._meta.fields if field.editable and field.name != "id"]
    before = Counter(model.objects.values_list(*names))
    path = tmp_path / f"{kind}.{extension}"
    path.write_bytes(fetch(f"/{kind}/?export={extension}", language).content)
    model.objects.all().delete()
    load_files([path])
    assert Counter(model.objects.values_list(*names)) == before


def test_a_template_names_its_parts_types_and_routes_in_ukrainian(signed_in):
    values = {"template": "drum-chipper", "code": "РМ", "name": "Наша", "installed": "01.02.2025"}
    signed_in().post("/templates/", values, headers=UKRAINIAN)
    assert Asset.objects.get(code="РМ-COUNTER-KNIFE").name == "Контрніж"
    drum = PartType.objects.get(code="drum")
    assert (drum.name, drum.route.splitlines()[1]) == ("Барабан рубальної машини", "Нормалізація")


def test_a_calculators_example_is_in_ukrainian(fetch):
    assert "Найкраща пара — «Полімер»" in fetch("/calculators/pair-rating/").text
