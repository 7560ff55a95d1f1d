from urllib.parse import quote

import pytest

from equipment.models import Asset, PartType
from tests import make

ASSETS = "/api/v1/assets/"
CODES = ["007", "1000-BF.02/Фурма 01", "a/", "/a", "a//b", "50%?#", "Ґ" * 40, "x.json"]


@pytest.mark.parametrize("code", CODES)
def test_an_erp_code_addresses_its_asset(api, code):
    erp = api()
    erp.post(ASSETS, {"code": code, "name": "Tuyere"})
    for safe in ("", "/"):
        assert erp.get(f"{ASSETS}{quote(code, safe=safe)}/").json()["code"] == code


def test_post_creates_and_then_updates_only_what_it_is_given(api):
    erp = api()
    first = erp.post(ASSETS, {"code": "A", "name": "Old", "stop_cost": 5})
    second = erp.post(ASSETS, {"code": "A", "name": "New"})
    assert (first.status_code, second.status_code) == (201, 200)
    assert list(Asset.objects.values_list("name", "stop_cost")) == [("New", 5)]


def test_an_external_id_finds_an_asset_whose_code_has_changed(api):
    asset = make.asset("OLD", external_id="10004711")
    api().post(ASSETS, {"code": "NEW", "name": "Pump", "external_id": "10004711"})
    assert list(Asset.objects.values_list("pk", "code")) == [(asset.pk, "NEW")]


def test_a_code_and_an_external_id_of_different_assets_are_refused(api):
    make.asset("A"), make.asset("B", external_id="2")
    answer = api().post(ASSETS, {"code": "A", "name": "A", "external_id": "2"})
    assert [error["field"] for error in answer.json()["errors"]] == ["external_id"]


def test_put_clears_what_it_leaves_out_and_patch_keeps_it(api):
    make.asset("A", stop_cost=5, parent=make.asset("P"), parameters={"limit": 2})
    patched = api().patch(f"{ASSETS}A/", {"name": "Patched"}).json()
    put = api().put(f"{ASSETS}A/", {"code": "A", "name": "Put"}).json()
    assert (patched["stop_cost"], patched["parent"]) == (5, "P")
    assert (put["stop_cost"], put["parent"], put["parameters"]) == (None, None, {})


def test_what_was_read_can_be_sent_back_unchanged(api):
    make.asset("A", type=make.part_type("T"), installed="2020-01-31", parameters={"limit": 2})
    read = api().get(f"{ASSETS}A/")
    written = api().put(f"{ASSETS}A/", read.json())
    assert (written.json(), written["ETag"]) == (read.json(), read["ETag"])
    assert (read.json()["type"], read.json()["parameters"]) == ("T", {"limit": 2})


def test_null_clears_optional_text(api):
    make.asset("A", trade="fitter", strategy="safety")
    answer = api().patch(f"{ASSETS}A/", {"trade": None, "strategy": None}).json()
    assert (answer["trade"], answer["strategy"]) == ("", "")


def test_children_may_come_before_their_parents(api):
    rows = [{"code": f"{n}", "name": "N", "parent": f"{n + 1}"} for n in range(3)]
    answer = api().post(ASSETS, [*rows, {"code": "3", "name": "Root"}])
    assert answer.status_code == 201
    assert [(a["code"], a["parent"]) for a in answer.json()] == [
        *zip("0123", [*"123", None], strict=True)
    ]


def test_a_batch_with_bad_rows_names_each_and_writes_nothing(api):
    rows = [
        {"code": "A", "name": "Good"},
        {"code": "B", "name": "B", "parent": "nowhere"},
        {"code": "A", "name": "Twice"},
        {"code": "C", "name": "C", "installed": "2020-01-02", "retired": "2020-01-01"},
        "text",
    ]
    answer = api().post(ASSETS, rows)
    assert answer.status_code == 400
    assert [(e["row"], e["field"], e["pointer"]) for e in answer.json()["errors"]] == [
        (2, "parent", "#/1/parent"),
        (3, "code", "#/2/code"),
        (4, "retired", "#/3/retired"),
        (5, "", "#/4"),
    ]
    assert not Asset.objects.exists()


def test_a_cycle_is_refused(api):
    make.asset("B", parent=make.asset("A"))
    ring = [{"code": "X", "name": "X", "parent": "Y"}, {"code": "Y", "name": "Y", "parent": "X"}]
    assert api().post(ASSETS, ring).status_code == 400
    assert "under itself" in api().patch(f"{ASSETS}A/", {"parent": "B"}).json()["detail"]


def test_a_batch_past_the_limit_is_refused(api):
    answer = api().post(ASSETS, [{"code": f"{n}", "name": "N"} for n in range(5001)])
    assert (answer.status_code, Asset.objects.count()) == (413, 0)


@pytest.mark.parametrize("method", ["patch", "put", "delete"])
def test_an_outdated_tag_is_refused(api, method):
    make.asset("A")
    erp = api()
    match = {"If-Match": erp.get(f"{ASSETS}A/")["ETag"]}
    assert erp.patch(f"{ASSETS}A/", {"name": "First"}, headers=match).status_code == 200
    late = getattr(erp, method)(f"{ASSETS}A/", {"code": "A", "name": "Late"}, headers=match)
    assert (late.status_code, Asset.objects.get().name) == (412, "First")


def test_an_upsert_heeds_if_match(api):
    answer = api().post(ASSETS, {"code": "A", "name": "A"}, headers={"If-Match": "*"})
    assert (answer.status_code, Asset.objects.count()) == (412, 0)


def test_a_type_in_use_cannot_be_deleted(api):
    make.asset("A", type=make.part_type("T"))
    assert api().delete("/api/v1/types/T/").status_code == 409
    assert api().delete(f"{ASSETS}A/").status_code == 204
    assert api().delete("/api/v1/types/T/").status_code == 204
    assert not PartType.objects.exists()


@pytest.mark.parametrize(
    ("query", "codes"),
    [("subtree=B", "BC"), ("parent=A", "B"), ("type=T", "C"), ("code=D", "D"), ("q=фурма", "D")],
)
def test_assets_are_filtered(api, query, codes):
    make.asset("C", parent=make.asset("B", parent=make.asset("A")), type=make.part_type("T"))
    make.asset("D", name="ФУРМА")
    assert [a["code"] for a in api().get(f"{ASSETS}?{query}").json()["results"]] == list(codes)


def test_null_clears_the_parameters(api):
    make.asset("A", parameters={"limit": 2})
    assert api().patch(f"{ASSETS}A/", {"parameters": None}).json()["parameters"] == {}
