import pytest

from equipment.models import Asset, PartType
from tests import make

pytestmark = pytest.mark.django_db
HOUSING = {
    "code": "housing", "name": "Housing", "life_model": "linear-wear", "life_unit": "years",
    "reliability": "0.99", "linear-wear-limit": "2", "linear-wear-rate_mean": "1",
    "linear-wear-rate_sd": "0,07", "linear-wear-initial_sd": "0.2",
}  # fmt: skip
WEIBULL = {"life_model": "weibull", "life_unit": "days", "parameters": {"shape": 2, "scale": 100}}


def test_a_type_is_saved_with_its_parameters(signed_in):
    signed_in().post("/types/new/", HOUSING)
    parameters = {"limit": 2, "rate_mean": 1, "rate_sd": 0.07, "initial_sd": 0.2}
    assert PartType.objects.get().parameters == parameters


def test_the_preview_shows_the_published_life_and_saves_nothing(signed_in):
    assert "1.48\u00a0years" in signed_in().post("/types/new/?show=preview", HOUSING).text
    assert not PartType.objects.exists()


def test_a_bad_parameter_is_shown_at_its_field(signed_in):
    page = signed_in().post("/types/new/", HOUSING | {"linear-wear-rate_sd": "-1"})
    assert list(page.context["parameters"].errors) == ["rate_sd"]
    assert not PartType.objects.exists()


def test_an_asset_stores_only_what_it_overrides(signed_in):
    values = {"code": "A", "name": "A", "type": make.part_type(**WEIBULL).pk, "weibull-scale": "50"}
    signed_in().post("/assets/new/", values)
    assert Asset.objects.get().parameters == {"scale": 50}


def test_choosing_another_model_brings_its_fields(signed_in):
    kind = make.part_type(**WEIBULL)
    page = signed_in().post(
        f"/types/{kind.pk}/edit/?show=parameters", {"life_model": "linear-wear"}
    )
    assert 'name="linear-wear-limit"' in page.text


def test_a_repeated_code_is_refused_at_its_field(signed_in):
    make.asset("A")
    page = signed_in().post("/assets/new/", {"code": "A", "name": "Another"})
    assert list(page.context["form"].errors) == ["code"]


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ({"linear-wear-rate_sd": "0,07x"}, "Scatter of the wear rate"),
        ({"reliability": "99"}, "Required reliability"),
        ({"reliability": "x"}, "Required reliability"),
        ({"duty": "-1"}, "Duty"),
    ],
)
def test_the_preview_names_a_wrong_value_and_shows_no_life(signed_in, typed, label):
    page = signed_in().post("/types/new/?show=preview", HOUSING | typed)
    assert "Median life" not in page.text
    assert label in page.text
