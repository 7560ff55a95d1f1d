import pytest
from django.utils import translation

from equipment.phrases import Refusal
from reliability.calculators.wear import LinearWearLife
from reliability.input_forms import InputsForm
from reliability.maths.bearings import BearingZones
from reliability.maths.shell import ShellFatigue
from reliability.maths.wear_inputs import WearPart

SHELL = {"base_stresses": "100 140", "overload_stress": "300", "overload_share": "0,1"}
CURVE = {"limit": 22, "knee_cycles": 1e7, "exponent": 6, "lg_sd": 0.35}
CURVE |= {"specimen_volume": 1500, "size_exponent": 18}
BEARING = {"layer_mm": 3, "curve": CURVE, "zones": [{"area": 40, "spectrum": [[2, 0.7], [5, 0.3]]}]}


def as_sent(form):
    return {field.html_name: field.value() for field in form}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("100 140", [100, 140]),
        ("100, 140", [100, 140]),
        ("100,5; 140,5", [100.5, 140.5]),
        ("100.5,140", [100.5, 140]),
        ("100,120,140", [100, 120, 140]),
        ("100\n140", [100, 140]),
    ],
)
def test_lists_are_plain_text_with_either_decimal_mark(typed, meant):
    form = InputsForm(ShellFatigue, SHELL | {"base_stresses": typed})
    assert form.is_valid()
    assert form.values == {"base_stresses": meant, "overload_stress": 300, "overload_share": 0.1}


def test_a_comma_that_may_mark_thousands_draws_a_question_in_english_only():
    data = SHELL | {"cycles_per_month": "1,520"}
    assert "Write 1520 or 1.520" in InputsForm(ShellFatigue, data).errors["cycles_per_month"][0]
    with translation.override("uk"):
        assert InputsForm(ShellFatigue, data).is_valid()


@pytest.mark.parametrize("language", ["en", "uk"])
def test_nested_values_survive_the_form(language):
    with translation.override(language):
        sent = as_sent(InputsForm(BearingZones, initial=BEARING, prefix="p"))
        form = InputsForm(BearingZones, sent, prefix="p")
        assert form.is_valid()
    assert form.values == BEARING


def test_an_error_finds_its_row_past_an_empty_one():
    sent = as_sent(InputsForm(BearingZones, initial=BEARING))
    sent |= {"zones.1.area": "", "zones.4.area": "-5", "zones.4.spectrum": "10 1"}
    assert InputsForm(BearingZones, sent).errors == {"zones.4.area": ["-5 must be above 0."]}


def test_a_list_with_no_rows_is_named():
    sent = as_sent(InputsForm(BearingZones, initial=BEARING | {"zones": []}))
    assert "Sections: A value is required." in str(InputsForm(BearingZones, sent))


def test_a_partial_form_may_stay_empty_but_not_be_wrong():
    assert InputsForm(BearingZones, {}, partial=True).is_valid()
    assert list(InputsForm(ShellFatigue, {"overload_share": "2"}, partial=True).errors) == [
        "overload_share"
    ]


def test_inherited_values_fill_in_and_are_not_copied():
    form = InputsForm(BearingZones, {"layer_mm": "4"}, inherited=BEARING)
    assert form.is_valid()
    assert form.values == {"layer_mm": 4}


def test_a_sheet_may_give_one_number_for_a_list():
    given = {"base_stresses": 120, "overload_stress": 300, "overload_share": 0.1}
    assert ShellFatigue.parse(given).base_stresses == [120]


@pytest.mark.parametrize("given", [{"overload_share": True}, {"base_stresses": [100, True]}])
def test_true_is_not_a_number(given):
    with pytest.raises(Refusal, match="“true” is not a number"):
        ShellFatigue.check_given(given)


def test_overriding_one_value_of_an_object_keeps_its_inherited_others():
    form = InputsForm(BearingZones, {"curve.limit": "25"}, inherited=BEARING)
    assert form.is_valid()
    assert form.values == {"curve": CURVE | {"limit": 25}}


@pytest.mark.parametrize("stored", ["no", "false", 0, False])
def test_a_stored_no_survives_the_form_however_it_was_spelt(stored):
    wear = {"limit": 2, "rate_mean": 1}
    form = InputsForm(WearPart, as_sent(InputsForm(WearPart, initial=wear | {"learn": stored})))
    assert form.is_valid()
    assert form.values == wear | {"learn": False}


def test_pairs_stored_as_text_survive_the_form():
    stored = BEARING | {"zones": [{"area": 40, "spectrum": ["2 0.7", "5 0.3"]}]}
    form = InputsForm(BearingZones, as_sent(InputsForm(BearingZones, initial=stored)))
    assert form.is_valid()
    assert form.values == BEARING


@pytest.mark.parametrize("typed", ["1 000 2 500", "1\u00a0500\t2\u00a0500", "1\u202f500,5"])
def test_spaced_thousands_in_a_list_draw_a_question(typed):
    form = InputsForm(LinearWearLife, {"limit": "2", "rate_mean": "0,001", "times": typed})
    assert "Write thousands without a space." in form.errors["times"][0]
