import math
from datetime import date, timedelta

import pytest

from equipment.models import Asset
from reliability.assessments.forecasts import forecasts
from reliability.assessments.results import grouped
from tests import make

NEW = date(2026, 1, 1)
HOUSING = {"limit": 2, "rate_mean": 1, "rate_sd": 0.07, "initial_sd": 0.2}
WEAR = {"limit": 2, "rate_mean": 0.01, "rate_sd": 0.003, "initial_sd": 0.02, "measurement_sd": 0.02}
DRUM = {
    "method": "empirical", "strength": 550, "load": 73.151, "knee_cycles": 470,
    "cycles_per_hour": 10, "load_variation": 0.05,
}  # fmt: skip
LINING = {
    "layer_mm": 3,
    "cycles_per_hour": 1000,
    "curve": {
        "limit": 22, "knee_cycles": 1e7, "exponent": 6, "lg_sd": 0.35, "specimen_volume": 1500,
        "size_exponent": 18,
    },
    "zones": [
        {"area": 6000, "spectrum": [[17, 0.7], [21, 0.3]]},
        {"area": 4000, "spectrum": [[20, 0.7], [25, 0.3]]},
        {"area": 6000, "spectrum": [[15, 1]]},
    ],
}  # fmt: skip


def part(model, parameters, unit="days", code="A", **values):
    return make.asset(
        code, life_model=model, life_unit=unit, parameters=parameters, installed=NEW, **values
    )


def weibull(code="A", **values):
    return part("weibull", {"shape": 2, "scale": 100}, code=code, **values)


def day(age):
    return NEW + timedelta(days=age)


def said(forecast):
    return " ".join(map(str, forecast.notes))


@pytest.mark.parametrize(
    ("level", "years"), [(0.9, 1.701), (0.99, 1.476), (0.999, 1.319), (0.9999, 1.194)]
)
def test_the_housing_has_its_published_lives(assess, level, years):
    housing = part("linear-wear", HOUSING, "years", reliability=level)
    assert assess(housing, day(10)).guaranteed_life == pytest.approx(years, abs=0.001)


@pytest.mark.parametrize(("variation", "mean"), [(0.05, 94470), (0.075, 42120), (0.1, 23790)])
def test_the_chipper_drum_has_its_published_means(assess, variation, mean):
    drum = part("strength-load", DRUM | {"load_variation": variation}, "hours", usage_per_day=20)
    assert assess(drum, day(1)).life.mean() == pytest.approx(mean, rel=0.001)


def test_a_life_in_hours_is_converted_to_a_calendar_unit(assess):
    forecast = assess(part("strength-load", DRUM, "days", duty=0.5), day(1))
    assert forecast.median_life == pytest.approx(94234.3 / 12)
    assert "12 hours a day" in said(forecast)


def test_a_bearing_lives_to_its_first_crack_and_ranks_its_sections(assess):
    forecast = assess(part("bearing-zones", LINING, "hours", usage_per_day=20), day(200))
    assert forecast.guaranteed_life == pytest.approx(1653.591, rel=1e-4)
    assert forecast.reliability == pytest.approx(1 - 0.4658699, rel=1e-4)
    assert "first: 2, 1, 3." in said(forecast)


def cracked_bearing(depth, **law):
    bearing = part("bearing-zones", LINING | law, "hours", usage_per_day=20)
    make.event(bearing, day(10), "crack")
    make.reading(bearing, day(15), "crack_depth", depth)
    return bearing


def test_a_linings_crack_grows_by_the_law(assess):
    law = {
        "layer_mm": 30, "max_stress": 300, "min_stress": 45, "toughness": 87,
        "reference_range": 50, "exponent": 3, "loading": "bending",
    }  # fmt: skip
    forecast = assess(cracked_bearing(4, **law), day(16))
    assert (forecast.age, forecast.median_life) == pytest.approx((120, 100 + 187.3297))
    assert forecast.guaranteed_life == pytest.approx(100 + 187.3297 / 10 ** (0.35 * 1.281552))
    assert (forecast.crack.repair_by, forecast.uncracked.age) == (day(18), 320)


@pytest.mark.parametrize(("depth", "state"), [(1, "due"), (2, "critical")])
def test_without_the_law_a_linings_crack_has_no_guarantee(assess, depth, state):
    forecast = assess(cracked_bearing(depth), day(16))
    assert (forecast.state, forecast.crack.repair_by) == (state, day(10))
    assert "toughness, reference_range, exponent." in said(forecast)


@pytest.mark.parametrize(("age", "state"), [(32, "serviceable"), (33, "due"), (84, "critical")])
def test_the_state_follows_the_index_and_the_reliability(assess, age, state):
    forecast = assess(weibull(), day(age))
    assert (forecast.state, forecast.limit_date) == (state, day(32))
    assert forecast.damage == pytest.approx(age / (100 * math.sqrt(-math.log(0.9))))


def test_the_chance_of_failure_is_for_the_next_year_given_survival(assess):
    forecast = assess(part("weibull", {"shape": 1, "scale": 10}, "years"), day(900))
    assert forecast.failure_chance == pytest.approx(1 - math.exp(-0.1))


def test_a_clean_inspection_moves_the_guaranteed_life_out(assess):
    valve = weibull()
    make.event(valve, day(60), "inspection")
    forecast = assess(valve, day(62))
    assert forecast.guaranteed_life == pytest.approx(100 * math.sqrt(0.36 - math.log(0.9)))
    assert forecast.reliability == pytest.approx(math.exp(0.36 - 0.62**2))
    assert forecast.new_life.life(0.9) == pytest.approx(32.459, abs=0.001)


def test_an_inspection_far_in_the_tail_does_not_give_an_endless_life(assess):
    valve = weibull()
    make.event(valve, day(9000), "inspection")
    assert assess(valve, day(9001)).guaranteed_life == pytest.approx(9000, rel=0.001)


def test_an_inspection_of_an_earlier_life_counts_for_nothing(assess):
    valve = weibull()
    make.event(valve, day(60), "replacement")
    make.event(valve, day(60), "inspection")
    make.event(valve, day(50), "inspection")
    assert assess(valve, day(70)).inspected is None


def test_a_restored_part_has_its_share_of_a_new_life(assess):
    valve = weibull(restored_life_share=0.5)
    make.event(valve, day(20), "restoration")
    assert assess(valve, day(21)).guaranteed_life == pytest.approx(32.459 / 2, abs=0.001)


def test_a_crack_ends_the_guarantee_of_a_part_with_no_crack_model(assess):
    valve = weibull()
    make.event(valve, day(5), "crack")
    make.event(valve, day(8), "inspection")
    forecast = assess(valve, day(10))
    assert (forecast.state, forecast.limit_date) == ("due", day(5))


def test_readings_narrow_the_forecast_as_the_calculator_does(assess):
    prior = {"rate_mean": 0.01, "rate_sd": 0.0007, "measurement_sd": 0.02}
    housing = part("linear-wear", HOUSING | prior)
    for age, value in [(25, 0.13), (50, 0.35), (75, 0.59)]:
        make.reading(housing, day(age), "wear", value)
    make.event(housing, day(215), "inspection")
    forecast = assess(housing, day(216))
    assert (forecast.guaranteed_life, forecast.median_life) == pytest.approx((213.38, 223.1662))
    assert (forecast.basis, forecast.last_reading) == ("readings", day(75))


def test_the_worst_point_governs(assess):
    both, worst = part("linear-wear", WEAR), part("linear-wear", WEAR, code="B")
    make.reading(both, day(50), "wear", 0.3, point="inlet")
    for asset in (both, worst):
        make.reading(asset, day(50), "wear", 0.8, point="outlet")
    assert assess(both, day(51)).remaining == pytest.approx(assess(worst, day(51)).remaining)


def test_a_reading_at_the_limit_is_critical_whatever_the_filter_believes(assess):
    wall = part("linear-wear", WEAR | {"initial_mean": 12, "limit": 8, "measurement_sd": 3})
    make.reading(wall, day(10), "thickness", 8)
    forecast = assess(wall, day(12))
    assert (forecast.state, forecast.limit_date, forecast.remaining) == ("critical", day(10), -2)


def test_later_readings_do_not_undo_or_postpone_a_limit_that_was_reached(assess):
    liner = part("linear-wear", WEAR | {"measurement_sd": 1})
    for age, value in [(10, 2.1), (11, 0.3)]:
        make.reading(liner, day(age), "wear", value)
    forecast = assess(liner, day(12))
    assert (forecast.state, forecast.limit_date) == ("critical", day(10))


@pytest.mark.parametrize(("values", "basis"), [([2.1], "design"), ([2.1, 0.01], "readings")])
def test_a_worn_value_on_the_renewal_day_belongs_to_the_old_part(assess, values, basis):
    liner = part("linear-wear", WEAR)
    make.reading(liner, day(100), "wear", 1)
    make.event(liner, day(200), "replacement")
    for value in values:
        make.reading(liner, day(200), "wear", value)
    forecast = assess(liner, day(210))
    assert (forecast.state, forecast.basis) == ("serviceable", basis)
    assert forecast.median_life == pytest.approx(200, rel=0.01)


def test_readings_from_before_the_installation_are_said_to_be_unused(assess):
    liner = part("linear-wear", WEAR)
    make.reading(liner, day(-5), "wear", 2.5)
    forecast = assess(liner, day(1))
    assert (forecast.state, forecast.basis) == ("serviceable", "design")
    assert "before it was installed" in said(forecast)


def test_a_level_that_is_never_reached_is_said(assess):
    forecast = assess(part("linear-wear", WEAR | {"rate_sd": 0.05}, reliability=0.3), day(10))
    assert (forecast.guaranteed_life, forecast.limit_date) == (math.inf, None)
    assert "never falls to 30 %" in said(forecast)


def test_a_part_with_bad_parameters_stops_no_other(db):
    bad, _ = weibull("bad"), weibull("good")
    Asset.objects.filter(pk=bad.pk).update(parameters={"shape": -1, "scale": 5})
    first, second = forecasts(day(1))
    assert (first.state, second.state) == ("unknown", "serviceable")
    assert str(first.error) == "Parameter shape: -1 must be above 0."


def test_a_what_if_level_only_raises_the_required_one(db):
    weibull("low"), weibull("high", reliability=0.999)
    levels = [f.settings.reliability for f in forecasts(day(1), reliability=0.99)]
    assert levels == [0.99, 0.999]


def test_grouped_lives_keep_the_order_of_their_forecasts(db):
    for scale in (10, 20, 30):
        part("lognormal", {"shape": 1, "scale": scale}, code=str(scale))
    ((members, lives, _),) = grouped(forecasts(day(1))[:0:-1])
    assert [member.asset.code for member in members] == ["30", "20"]
    assert lives.life(0.5) == pytest.approx([30, 20])
