"""A sheet, the API and a form store the same thing for the same input."""

import pytest
from django.urls import reverse

from equipment.models import Reading
from equipment.sheets.loading import load_files
from tests import make


@pytest.fixture(params=["sheet", "api", "form"])
def enter(request, api, signed_in, tmp_path):
    pump = make.asset("P 1")

    def run(**given):
        row = {"asset": "P\u00a01", "date": "2025-05-02", "value": 2.5} | given
        if request.param == "sheet":
            lines = [";".join(row), ";".join(map(str, row.values()))]
            (path := tmp_path / "readings.csv").write_text("\n".join(lines), "utf-8")
            load_files([path])
        elif request.param == "api":
            api().post("/api/v1/readings/", row)
        else:
            signed_in().post(reverse("record-reading", args=[pump.pk]), row)
        return Reading.objects.values_list("quantity", "point").get()

    return run


@pytest.mark.parametrize(
    ("typed", "stored"),
    [(" Знос", "wear"), ("WALL THICKNESS", "thickness"), ("wear %", "wear %"), ("h", "h")],
)
def test_another_word_for_a_quantity_becomes_the_standard_one(enter, typed, stored):
    assert enter(quantity=typed, point="вхідни\u0438\u0306\u00a0край ") == (stored, "вхідний край")


def test_a_repeated_call_is_recognised_in_any_spelling(api):
    row = {"asset": make.asset().code, "date": "2025-05-02", "quantity": "Знос", "value": 1}
    assert [api().post("/api/v1/readings/", row).status_code for _ in "12"] == [201, 200]
    assert len(api().get("/api/v1/readings/?quantity=Знос").json()["results"]) == 1


def test_the_api_does_not_take_a_unit_for_part_of_a_name(api):
    row = {"asset": make.asset().code, "date": "2025-05-02", "quantity": "wear (µm)", "value": 1}
    detail = api().post("/api/v1/readings/", row).json()["detail"]
    assert detail.startswith("quantity: “wear (µm)” holds a unit")


def test_a_types_unit_and_quantity_are_spelt_as_its_readings_are(db):
    kind = make.part_type(life_unit="Мотогодини", parameters={"quantity": "Товщина"})
    assert (kind.life_unit, kind.parameters) == ("hours", {"quantity": "thickness"})
