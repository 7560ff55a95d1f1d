"""What the reference cases leave open, each as a change to the calculator's example."""

import pytest

from equipment.phrases import Refusal
from reliability.calculators.registry import CALCULATORS

SIBLINGS = [[[age, rate * age] for age in (0.4, 0.8, 1.2, 1.6)] for rate in (0.9, 1, 1.1, 1.05)]


def run(name, **changes):
    return CALCULATORS[name].run(CALCULATORS[name].about.example | changes)


def test_a_level_that_is_never_reached_is_said_so():
    result = run("linear-wear", rate_sd=2, levels=[0.1])
    assert result["lives"] == [None]
    assert result["warnings"] == ["Reliability never falls to 0.1: it levels off at 0.3085."]


@pytest.mark.parametrize(
    ("changes", "input_name"),
    [({}, "limit"), ({"sudden_rate": 1}, "sudden_rate")],
)
def test_the_most_influential_input_follows_the_values(changes, input_name):
    assert run("linear-wear", **changes)["most_influential"] == input_name


def test_siblings_may_be_bare_lists_or_objects():
    given = {"prior": None, "readings": [[0.5, 0.5], [1, 1]]}
    bare = run("wear-forecast", **given, siblings=SIBLINGS)
    assert bare["median_life"] == pytest.approx(2, rel=0.02)
    assert run("wear-forecast", **given, siblings=[{"readings": path} for path in SIBLINGS]) == bare


@pytest.mark.parametrize(("power", "bend"), [(1, "steady"), (2, "speeds_up"), (0.5, "slows_down")])
def test_the_forecast_reports_the_bend_that_it_learned(power, bend):
    siblings = [[[age, rate * age**power] for age in range(1, 9)] for rate in (0.8, 1, 1.1, 1.3)]
    result = run("wear-forecast", prior=None, readings=[], siblings=siblings, limit=8**power)
    assert result["bend"] == bend
    assert result["time_power"] / result["value_power"] == pytest.approx(power, rel=0.05)


def test_many_siblings_read_once_show_their_bend():
    siblings = [[[age, (0.9 + age % 3 / 10) * age**2]] for age in range(1, 16)]
    result = run("wear-forecast", prior=None, readings=[[4, 16]], siblings=siblings, limit=225)
    assert result["median_life"] == pytest.approx(15, rel=0.05)


def test_siblings_that_were_each_read_once_teach_their_rate():
    rates = [1, 1.1, 0.9, 1.15, 0.85, 1, 1.05, 0.95]
    siblings = [[[age, rate * age]] for age, rate in enumerate(rates, 1)]
    result = run("wear-forecast", prior=None, readings=[], siblings=siblings, limit=10)
    assert result["median_life"] == pytest.approx(10, rel=0.05)
    assert 7 < result["lives"][0] < 9


@pytest.mark.parametrize(
    ("first", "last", "falling", "life", "warnings"),
    [
        (5.08, 5, None, 0, 1),
        (5, 4.5, None, 0, 2),
        (5, 4.5, False, None, 1),
        (1, 0.9, None, None, 2),
    ],
)
def test_a_wall_under_its_limit_from_the_start_has_no_life(first, last, falling, life, warnings):
    result = run("corrosion-rates", readings=[[4, last], [0, first]], falling=falling)
    assert (result["remaining_life"], len(result["warnings"])) == (life, warnings)


def test_a_wall_that_does_not_thin_has_no_finite_life():
    result = run("corrosion-rates", readings=[[0, 8], [4, 8]])
    assert (result["remaining_life"], result["interval"]) == (None, 10)


def test_replacements_are_listed_by_year_and_by_cycle():
    screen = run("replacement-flow")["parts"][2]
    assert (screen["by_year"], screen["by_cycle"]) == ([1, 1, 2, 1, 2, 1], [4, 4])


def test_a_whole_number_of_replacements_needs_no_further_spare():
    parts = [{"mean_life": 876, "duty": 0.1}]
    assert (
        run("replacement-flow", service_years=3, utilisation=1, parts=parts)["parts"][0]["spares"]
        == 3
    )


def test_the_strain_variation_defaults_to_the_formula():
    assert run("shell-fatigue")["strain_variation"] == pytest.approx(0.172, abs=5e-4)


def test_a_new_element_has_no_index_and_does_not_lower_the_structure():
    elements = [{"guaranteed_life": 10, "age": 0}, {"guaranteed_life": 10, "age": 1}]
    result = run("safety-index", elements=elements)
    assert (result["elements"][0]["index"], result["combined"]) == (None, 1)


def test_a_critical_crack_has_no_cycles_left():
    result = run("crack-growth", depth_mm=16)
    assert (result["cycles"], result["warnings"]) == (0, ["The crack is critical already."])


@pytest.mark.parametrize(("mean", "verdict"), [(171, "fit"), (170, "limited"), (140, "unfit")])
def test_the_verdict_changes_at_15_and_30_percent(mean, verdict):
    result = run("hardness", values=[mean] * 15, original=200)
    assert (result["verdict"], result["homogeneity"]) == (verdict, None)
    assert "outside 0.03–0.12" in result["warnings"][0]


def test_pairs_are_compared_with_the_chosen_base():
    pairs = run("pair-rating", base="Bronze")["pairs"]
    assert [pair["relative_wear"] for pair in pairs] == pytest.approx([14 / 12, 1, 15 / 12])
    assert pairs[0]["allowance_used"] == pytest.approx([0.6, 0.1])


def test_a_bearing_that_bears_two_cracks_outlasts_its_first():
    life = run("bearing-zones", cracks=2)["guaranteed_life"]
    assert run("bearing-zones", cycles=life)["at_least"][1] == pytest.approx(0.1)


def test_a_fit_with_no_distribution_named_takes_the_best():
    result = run("life-fit", distribution=None)
    assert [each["distribution"] for each in result["ranking"]] == ["dm", "lognormal", "weibull"]
    assert result["shape_bounds"][0] < result["shape"] < result["shape_bounds"][1]
    assert result["shape"] == pytest.approx(0.3177777, rel=1e-4)


def test_inspections_that_take_no_time_have_only_a_cheapest_interval():
    result = run("delay-time", inspection_time=0)
    assert result["downtime_interval"] is None
    assert result["cost_interval"] == pytest.approx(14.9, abs=0.1)


@pytest.mark.parametrize(("probability", "years"), [(0.0011, 2), (0.001, 4), (0, 8)])
def test_the_risk_matrix_counts_a_boundary_to_the_row_below(probability, years):
    assert run("inspection-rules", failure_probability=probability)["matrix_years"] == years


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("wear-forecast", {"siblings": SIBLINGS}, "prior: Give either"),
        ("corrosion-rates", {"readings": [[1, 8], [1, 7]]}, "readings: Give readings at two"),
        ("drum-load", {"radii_mm": [400]}, "radii_mm: A radius cannot exceed"),
        ("drum-load", {"rpm": 1e200}, "rpm: .* outside the sizes"),
        ("strength-load", {"method": "fatigue_curve"}, "exponent: A fatigue curve needs"),
        ("replacement-flow", {"parts": [{"mean_life": 1e-6}]}, "parts: .* too many"),
        ("shell-fatigue", {"overload_stress": 90}, "overload_stress: An overload cannot"),
        ("shell-fatigue", {"base_stresses": 1, "overload_stress": 3}, "too low"),
        ("crack-stage", {"level": 1e-6}, "level: .* never reached"),
        ("crack-growth", {"depth_mm": 19}, "depth_mm: A crack deeper than 0.6"),
        ("hardness", {"values": [150] * 14}, "values: Give at least 15"),
        ("pair-rating", {"base": "Wood"}, "base: No pair"),
        ("bearing-zones", {"zones": [{"area": 1, "spectrum": [[9, 70]]}]}, "add up to 70"),
        ("delay-time", {"defect_rate": 1e-7, "inspection_time": 5}, "No interval is best"),
        ("inspection-rules", {"severity": None}, "severity: The risk matrix needs both"),
    ],
)
def test_an_input_with_no_answer_is_refused_with_its_cause(name, changes, message):
    with pytest.raises(Refusal, match=message):
        run(name, **changes)
