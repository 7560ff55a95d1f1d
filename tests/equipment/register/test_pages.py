import io
from datetime import datetime

import openpyxl
import pytest

from equipment.models import Asset, Stop
from equipment.register import outline
from tests import make

pytestmark = pytest.mark.django_db


def test_the_tree_is_in_reading_order():
    top = make.asset("T")
    make.asset("A1", parent=make.asset("A", parent=top))
    make.asset("B", parent=top)
    rows = [(row.asset.code, row.depth) for row in outline.outline([top.pk])]
    assert rows == [("T", 0), ("A", 1), ("A1", 2), ("B", 1)]


def test_a_level_that_does_not_fit_is_left_closed(monkeypatch):
    monkeypatch.setattr(outline, "MOST_ROWS", 2)
    top = make.asset("T")
    make.asset("A1", parent=make.asset("A", parent=top))
    rows = [(row.asset.code, row.children, row.is_open) for row in outline.outline([top.pk])]
    assert rows == [("T", 1, True), ("A", 1, False)]


def test_the_export_holds_what_the_filter_leaves_as_real_cells(signed_in):
    make.asset("007", name="=SUM(A1)", installed="2026-05-02")
    make.asset("other")
    content = signed_in("viewer").get("/assets/?q=007&export=xlsx").content
    [row] = openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows(min_row=2)
    assert [(cell.value, cell.data_type) for cell in row[:2]] == [("007", "s"), ("=SUM(A1)", "s")]
    assert row[-1].value == datetime.fromisoformat("2026-05-02")


def test_bulk_edit_changes_only_the_fields_that_are_filled_in(signed_in):
    a, b = make.asset("A", job_cost=1, trade="fitters"), make.asset("B", job_cost=2)
    signed_in().post(f"/assets/edit/?asset={a.pk}&asset={b.pk}", {"lead_days": 0, "clear": "trade"})
    stored = Asset.objects.order_by("code").values_list("job_cost", "lead_days", "trade")
    assert list(stored) == [(1, 0, ""), (2, 0, "")]


def test_bulk_edit_is_all_or_nothing(signed_in):
    a, b = make.asset("A"), make.asset("B", installed="2026-06-01")
    page = signed_in().post(f"/assets/edit/?asset={a.pk}&asset={b.pk}", {"retired": "2026-01-01"})
    assert "Asset B: 1 Jan 2026 is before it was installed" in page.text
    assert not Asset.objects.exclude(retired=None)


def test_a_stop_is_saved_with_what_it_renews(signed_in):
    make.asset("P", parent=make.asset("M"))
    values = {"asset": "M", "kind": "planned", "start": "2027-04-12", "end": "2027-04-16"}
    signed_in().post("/stops/new/", values | {"renewed": "P\n"})
    assert [asset.code for asset in Stop.objects.get().renews.all()] == ["P"]


def test_a_stop_that_ends_before_it_starts_is_refused_at_its_end(signed_in):
    make.asset("M")
    values = {"asset": "M", "kind": "planned", "start": "2027-04-12", "end": "2027-04-11"}
    assert list(signed_in().post("/stops/new/", values).context["form"].errors) == ["end"]


def test_an_assets_settings_say_where_they_come_from(signed_in):
    asset = make.asset(type=make.part_type(job_cost=2500), job_hours=3)
    facts = signed_in("viewer").get(f"/assets/{asset.pk}/?tab=settings").context["facts"]
    found = {str(fact.label): (fact.value, fact.source) for fact in facts}
    assert found["job cost"] == ("2500\u00a0UAH", "from the type")
    assert found["job hours"] == ("3", "")
