import re
from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from equipment import operations
from equipment.imports import importing, views
from equipment.imports.models import Import
from equipment.models import Asset, Event, Reading
from equipment.sheets import history
from tests import make

ORDERS = "Unit,When,What\nP1,01/02/2026,PM01\nP1,03/04/2026,PM02\n"
COLUMNS = {"sheet0-column0": "asset", "sheet0-column1": "date", "sheet0-column2": "kind"}
READY = "asset,date,kind\nP1,2026-01-01,repair"


class Planner:
    def __init__(self, client, tasks_run):
        self.client, self.tasks_run = client, tasks_run

    def upload(self, text, name="orders.csv"):
        with self.tasks_run():
            file = SimpleUploadedFile(name, text.encode())
            self.address = self.client.post(reverse("import-upload"), {"uploads": [file]}).url
        return self.client.get(self.address).text

    def press(self, action, answers=None):
        """Submits the page's form as a browser would, with these answers changed."""
        page = self.client.get(self.address).text
        chosen = re.findall(
            r'<select[^>]* name="([^"]+)"(?:(?!</select).)*?value="([^"]*)" selected', page, re.S
        )
        with self.tasks_run():
            target = "undo" if action == "undo" else "answer"
            self.client.post(
                f"{self.address}{target}/", dict(chosen) | {action: ""} | (answers or {})
            )
        return self.client.get(self.address).text


@pytest.fixture
def planner(signed_in, tasks_run):
    make.asset("P1")
    return Planner(signed_in("planner"), tasks_run)


def map_orders(planner):
    planner.upload(ORDERS)
    planner.press("check", {"sheet0-kind": "events"})
    assert "more than one way" in planner.press("check", COLUMNS)
    words = {"sheet0-dates": "dmy", "sheet0-value0": "failure", "sheet0-value2": "repair"}
    return planner.press("check", words)


def test_a_file_is_previewed_before_anything_is_written(planner):
    page = planner.upload(READY)
    assert "ready to load" in page
    assert "<td>2026-01-01</td>" in page
    assert not Event.objects.exists()


def test_a_unit_above_the_header_can_be_given_on_the_page(planner):
    page = planner.upload("Wear (µm)\nasset,date,quantity,value\nP1,2026-01-01,wear,350", "a.csv")
    assert 'name="sheet0-default-unit"' in page
    planner.press("load", {"sheet0-default-unit": "µm"})
    assert Reading.objects.get().value == 0.35


def test_a_strange_file_is_mapped_loaded_and_undone(planner):
    map_orders(planner)
    assert "Rows written: 2" in planner.press("load")
    found = set(Event.objects.values_list("date", "kind"))
    assert found == {(date(2026, 2, 1), "failure"), (date(2026, 4, 3), "repair")}
    assert not Import.objects.get().folder.exists()
    assert "was undone" in planner.press("undo")
    assert not Event.objects.exists()


def test_a_mapping_is_remembered_but_an_order_of_dates_is_not(planner):
    map_orders(planner)
    planner.press("load")
    assert "more than one way" in planner.upload(ORDERS)
    assert "ready to load" in planner.upload("Unit,When,What\nP1,2026-05-05,PM01", "may.csv")


def test_errors_are_shown_by_row_as_text_and_may_be_skipped(planner):
    page = planner.upload(f"{READY}\n<b>X</b>,2026-01-01,repair")
    assert "There is no asset “&lt;b&gt;X&lt;/b&gt;”" in page
    assert "cannot be loaded yet" in planner.press("load")
    assert "orders.csv,3,asset" in planner.client.get(f"{planner.address}errors.csv").text
    assert "Rows written: 1" in planner.press("load", {"skip_bad_rows": "on"})


def test_loading_twice_loads_once(planner):
    planner.upload(READY)
    planner.press("load")
    planner.press("load")
    assert (Event.objects.count(), Import.objects.get().written) == (1, 1)


def test_a_refused_undo_says_why_on_the_page(planner):
    planner.upload("code,name\nA,a", "assets.csv")
    planner.press("load")
    make.event(Asset.objects.get(code="A"), "2026-01-01", "repair")
    assert "is in use by later work" in planner.press("undo")


def test_an_interrupted_load_leaves_nothing_and_resumes(planner, monkeypatch, tasks_run):
    def die(*arguments):
        raise SystemExit

    planner.upload(READY.replace("P1", "new"))
    with monkeypatch.context() as patch:
        patch.setattr(history, "_create", die)
        with pytest.raises(SystemExit):
            planner.press("load", {"create_assets": "on"})
    assert Asset.objects.count() == 1
    with tasks_run():
        operations.resume_unfinished()
    assert (Event.objects.get().asset.code, Import.objects.get().status) == ("new", "loaded")


def test_an_upload_needs_a_file(planner):
    assert "This field is required" in planner.client.post(reverse("import-upload")).text


def test_a_draft_and_its_files_go_after_a_week(planner):
    planner.upload(READY)
    folder = Import.objects.get().folder
    Import.objects.update(at=timezone.now() - timedelta(days=8))
    importing.discard_old_drafts()
    assert (Import.objects.count(), folder.exists()) == (0, False)


def test_a_viewer_may_export_but_not_import(planner, signed_in):
    planner.upload(READY)
    viewer = signed_in("viewer")
    assert "P1,P1" in viewer.get(reverse("export", args=["assets", "csv"])).text
    assert 'name="load"' not in viewer.get(planner.address).text
    for action in ("upload", "answer", "undo", "discard"):
        address = reverse("import-upload") if "upload" in action else f"{planner.address}{action}/"
        assert viewer.post(address).status_code == 403


def test_a_long_export_is_made_in_the_background(signed_in, tasks_run, monkeypatch):
    monkeypatch.setattr(views, "_MOST_ROWS_AT_ONCE", 0)
    make.asset("P2")
    viewer = signed_in("viewer")
    with tasks_run():
        progress = viewer.get(reverse("export", args=["assets", "csv"])).url
    assert "P2,P2" in viewer.get(viewer.get(progress).url + "?download").text
