import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from reliability.calculators import api as routes
from reliability.calculators.registry import CALCULATORS
from reliability.input_forms import InputsForm

PEAK = {"hardening": 1.02, "elastic_limit": 300, "virgin_elastic_limit": 300}
WRONG = PEAK | {"elastic_limit": -1}


@pytest.fixture
def calc(monkeypatch):
    def run(text, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        output = io.StringIO()
        call_command("calc", "peak-stress", *arguments, stdout=output)
        return json.loads(output.getvalue())

    return run


def test_the_command_reads_standard_input(calc):
    assert calc(json.dumps(PEAK))["peak_stress"] == pytest.approx(340.9091)


def test_a_file_with_a_list_gives_a_list(calc, tmp_path):
    (tmp_path / "in.json").write_text(json.dumps([PEAK, PEAK]), encoding="utf-8-sig")
    assert calc("", str(tmp_path / "in.json")) == [calc(json.dumps(PEAK))] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps([PEAK, WRONG]), "Item 2: elastic_limit: -1 must be above 0"),
        (json.dumps(PEAK | {"hardening": float("nan")}), "hardening: nan is not a finite"),
        (json.dumps(PEAK | {"hardning": 1}), "hardning: Unknown name"),
        ("{", "Standard input is not JSON"),
        ("7", "An object of named values is expected"),
    ],
)
def test_the_command_names_the_item_and_the_cause(calc, text, message):
    with pytest.raises(CommandError, match=message):
        calc(text)


def test_a_viewer_may_calculate_one_or_many_by_the_api(api):
    viewer = api("viewer")
    one = viewer.post("/api/v1/calculators/peak-stress/", PEAK).json()
    assert one["peak_stress"] == pytest.approx(340.9091)
    assert viewer.post("/api/v1/calculators/peak-stress/", [PEAK, PEAK]).json() == [one, one]


def test_the_api_points_at_the_row_and_field_at_fault(api):
    response = api().post("/api/v1/calculators/peak-stress/", [PEAK, WRONG])
    assert response.status_code == 400
    assert [(e["row"], e["field"]) for e in response.json()["errors"]] == [(2, "elastic_limit")]


def test_the_api_takes_numbers_only_as_json_numbers(api):
    response = api().post("/api/v1/calculators/peak-stress/", PEAK | {"hardening": "1.02"})
    assert response.json()["detail"] == "hardening: Write it in JSON as 1.02."


def test_the_api_refuses_too_long_a_list(api):
    assert api().post("/api/v1/calculators/peak-stress/", [PEAK] * 1001).status_code == 400


def test_each_listed_example_can_be_posted_to_its_address(api):
    client = api()
    listed = client.get("/api/v1/calculators/").json()["results"]
    assert [client.post(each["url"], each["example"]).status_code for each in listed] == [200] * 23


def test_the_schema_is_valid_openapi_3_0_and_keeps_the_limits():
    schema = SchemaGenerator(patterns=routes.urlpatterns).get_schema(public=True)
    validate_schema(schema)
    parts = schema["components"]["schemas"]
    assert parts["CalcPeakStress"]["properties"]["elastic_limit"] == {
        "type": "number",
        "minimum": 0,
        "exclusiveMinimum": True,
        "description": "Elastic limit before loading, MPa.",
    }
    assert parts["CalcWearResult"]["properties"]["lives"]["items"]["nullable"]


def test_every_page_gives_the_same_result_when_its_example_is_sent_back(signed_in):
    client = signed_in("viewer")
    listing = client.get(reverse("calculators")).text
    for name, calculator in CALCULATORS.items():
        address = reverse("calculator", args=[name])
        example = client.get(address).context["result"]
        form = InputsForm(calculator, initial=calculator.about.example)
        sent = client.post(address, {field.name: field.value() for field in form}).context["result"]
        assert address in listing
        assert (sent.words, sent.facts) == (example.words, example.facts)
        assert all(chart.rows for chart in sent.charts)


def test_an_input_with_no_answer_is_marked_on_the_page(signed_in):
    page = signed_in().post(
        reverse("calculator", args=["peak-stress"]), PEAK | {"elastic_limit": 900}
    )
    assert "only below 2.11" in page.context["form"].errors["elastic_limit"][0]
    assert page.context["result"] is None


def test_the_schema_states_the_longest_list_that_is_taken(api, db):
    client, address = api(), "/api/v1/calculators/peak-stress/"
    post = client.get("/api/v1/schema/?format=json").json()["paths"][address]["post"]
    most = post["requestBody"]["content"]["application/json"]["schema"]["oneOf"][1]["maxItems"]
    assert [client.post(address, [PEAK] * n).status_code for n in (most, most + 1)] == [200, 400]
