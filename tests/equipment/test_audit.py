from django.db import connection
from django.template import Context, Template
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from equipment import journal, records
from equipment.models import Reading
from equipment.sheets.loading import load_files
from tests import make


def panel(asset):
    return Template("{% load audit %}{% audit_panel asset %}").render(Context({"asset": asset}))


def words(html):
    return " ".join(strip_tags(html).split())


def test_an_edit_shows_who_made_it_with_both_values(api):
    asset = make.asset("A", parent=make.asset("OLD"), stop_cost=1234.56)
    make.asset("NEW")
    api().patch("/api/v1/assets/A/", {"parent": "NEW", "stop_cost": None, "strategy": "safety"})
    text = words(panel(asset))
    assert "Strategy: — → By safety index" in text
    assert "Parent: OLD → NEW" in text
    assert "Stop cost: 1234.56 → —" in text
    assert "integration," in text


def test_a_bulk_write_shows_as_one_line(db):
    asset = make.asset("A")
    with journal.acting_as("olena"):
        journal.note_many(Reading, "created", {asset.pk: range(250)})
    assert "Added Readings: 250 olena," in words(panel(asset))


def test_an_edit_of_its_type_shows_on_an_asset(db):
    kind = make.part_type("T", job_cost=1)
    asset = make.asset("A", type=kind)
    make.part_type("other", job_cost=7)
    kind.job_cost = 2
    records.save_type(kind)
    assert "Changed Type T Job cost: 1 → 2" in words(panel(asset))
    assert "other" not in panel(asset)


def test_a_deleted_event_keeps_its_values_as_text(db):
    asset = make.asset("A")
    records.delete(make.event(asset, "2026-05-02", "failure", note="<b>bold</b>"))
    assert "Deleted Event" in words(panel(asset))
    assert panel(asset).count("Note: &lt;b&gt;bold") == 2


def test_the_full_list_is_paged_and_takes_the_same_queries_however_long(signed_in):
    asset, viewer, counts = make.asset("A"), signed_in("viewer"), []
    for events in (1, 50):
        for _ in range(events):
            make.event(asset, "2026-05-02", "repair")
        with CaptureQueriesContext(connection) as queries:
            page = viewer.get(f"/assets/{asset.pk}/audit/")
        counts.append(len(queries))
    assert "Page 1 of 2" in page.text
    assert counts[0] == counts[1]


def test_a_load_shows_the_codes_of_what_a_stop_renews(signed_in, tmp_path):
    old, _new = make.asset("OLD"), make.asset("NEW")
    make.stop(old, "2026-01-01", "2026-01-02", renews=[old], external_id="S")
    (sheet := tmp_path / "stops.csv").write_text(
        "asset,start,end,kind,renews,external_id\nOLD,2026-01-01,2026-01-02,planned,NEW;OLD,S"
    )
    load_files([sheet])
    assert "Renews: OLD → NEW, OLD" in words(signed_in("admin").get("/audit/").text)
