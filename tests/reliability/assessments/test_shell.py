from datetime import date, timedelta

import pytest

from reliability.assessments.forecasts import forecasts, with_coolers_repaired
from reliability.maths.life_models.shell_fatigue import dead_counts
from tests import make

SHAFT = {
    "base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1,
    "strain_variation": 0.163, "cycles_per_month": 152, "frequency_variation": 0.37,
}  # fmt: skip
STAGE = {"crack_lg_cycles": 4.3, "crack_lg_sd": 0.42, "frequency_variation": 0.33}
GROWTH = {
    "thickness_mm": 30, "max_stress": 300, "min_stress": 45, "toughness": 87,
    "reference_range": 50, "exponent": 3, "loading": "bending",
}  # fmt: skip
FOUND = date(2026, 1, 1)


def zone(code="A", unit="years", level=0.97725, **parameters):
    return make.asset(
        code,
        life_model="shell-fatigue",
        life_unit=unit,
        parameters=SHAFT | parameters,
        reliability=level,
        installed="2018-01-01",
    )


def cracked(code="A", **values):
    shaft = zone(code, "months", **values)
    make.event(shaft, FOUND, "crack")
    return shaft


def survey(shaft, day, mean, spread=10):
    for spot in range(15):
        make.reading(shaft, day, "hardness", mean + spread * (spot % 3 - 1), point=str(spot))


def said(forecast):
    return " ".join(map(str, forecast.notes))


@pytest.mark.parametrize(
    ("share", "median", "guaranteed"), [(0.1, 167.2122, 13.25294), (0.2, 93.28793, 8.631535)]
)
def test_the_shell_table_comes_out(assess, share, median, guaranteed):
    forecast = assess(zone(overload_share=share), FOUND)
    assert (forecast.median_life, forecast.guaranteed_life) == pytest.approx(
        (median, guaranteed), 1e-4
    )


def test_coolers_dead_from_the_start_add_to_the_overload_share(assess):
    shaft = zone(coolers=100)
    make.reading(shaft, "2018-01-01", "dead_coolers", 10)
    assert assess(shaft, FOUND).guaranteed_life == pytest.approx(8.631535, rel=1e-4)
    assert assess(shaft, FOUND).notes == []


def test_reliability_is_continuous_when_coolers_die(assess):
    shaft = zone(coolers=100)
    before = assess(shaft, FOUND)
    make.reading(shaft, FOUND, "dead_coolers", 11)
    after = assess(shaft, FOUND)
    assert after.reliability == pytest.approx(before.reliability, rel=1e-12)
    assert after.guaranteed_life < before.guaranteed_life
    assert "11 of 100" in said(after)


def test_coolers_that_die_after_the_guarantee_do_not_move_its_end(assess):
    shaft = zone(coolers=100)
    make.reading(shaft, "2035-01-01", "dead_coolers", 50)
    assert assess(shaft, "2036-01-01").guaranteed_life == pytest.approx(13.25294, rel=1e-4)


def test_repairing_coolers_wins_what_a_count_of_zero_would(assess):
    shaft = zone(coolers=100)
    make.reading(shaft, "2024-01-01", "dead_coolers", 20)
    now = assess(shaft, FOUND)
    (repaired,) = with_coolers_repaired([now])
    make.reading(shaft, FOUND, "dead_coolers", 0)
    assert now.guaranteed_life < repaired.guaranteed_life == assess(shaft, FOUND).guaranteed_life


def test_each_points_dead_coolers_count_until_it_or_the_whole_zone_is_recounted(assess):
    shaft = zone(coolers=100)
    counts = [("north", 10), ("south", 3), ("north", 4), ("", 5), ("south", 1), ("east", 8)]
    for month, (point, dead) in enumerate(counts, 1):
        make.reading(shaft, date(2025, month, 1), "dead_coolers", dead, point=point)
    assert [dead for _, dead in dead_counts(assess(shaft, FOUND).history)] == [10, 13, 7, 5, 5, 9]


def test_dead_coolers_of_an_unknown_number_leave_only_that_zone_unknown(db):
    make.reading(zone("counted"), "2024-01-01", "dead_coolers", 3)
    zone("other")
    counted, other = forecasts(FOUND)
    assert (counted.state, other.state) == ("unknown", "serviceable")
    assert "“coolers”" in said(counted)


def test_a_crack_starts_the_crack_stage_at_its_finding(assess):
    forecast = assess(cracked(**STAGE), FOUND + timedelta(days=61))
    assert (forecast.age, forecast.guaranteed_life) == pytest.approx((2.004, 11.43), abs=0.001)
    assert forecast.crack.repair_by == FOUND + timedelta(days=347)
    assert forecast.crack.inspect_by == FOUND + timedelta(days=173)
    assert forecast.uncracked.guaranteed_life > 12 * 13


def test_a_crack_of_unknown_steel_takes_all_six_entries(assess):
    assert assess(cracked(level=0.98), FOUND).guaranteed_life == pytest.approx(9.786453)


def test_an_inspection_halves_the_time_left_but_never_extends_a_crack(assess):
    shaft = cracked(**STAGE)
    make.event(shaft, FOUND + timedelta(days=147), "inspection")
    crack = assess(shaft, "2026-07-01").crack
    assert ((crack.inspect_by - FOUND).days, (crack.repair_by - FOUND).days) == (247, 347)


def test_a_repair_leaves_the_zone_as_old_and_due_for_an_inspection(assess):
    shaft = cracked()
    make.reading(shaft, "2026-01-31", "crack_depth", 5)
    make.event(shaft, "2026-01-31", "repair")
    forecast = assess(shaft, "2026-02-01")
    assert (forecast.crack, forecast.repair_check_by) == (None, date(2026, 2, 28))
    assert forecast.age == pytest.approx(97, abs=0.05)
    make.event(shaft, "2026-02-10", "inspection")
    assert assess(shaft, "2026-02-11").repair_check_by is None


def test_a_measured_depth_grows_by_the_law(assess):
    shaft = cracked(**GROWTH)
    make.reading(shaft, FOUND + timedelta(days=61), "crack_depth", 4)
    forecast = assess(shaft, "2026-04-01")
    assert forecast.median_life == pytest.approx(2.004 + 187329.7 / 152, rel=1e-4)
    assert forecast.basis == "readings"


def test_a_depth_alone_opens_a_crack_and_a_critical_one_is_critical(assess):
    shaft = zone(**GROWTH)
    make.reading(shaft, FOUND, "crack_depth", 14.5)
    forecast = assess(shaft, FOUND)
    assert (forecast.state, forecast.crack.repair_by) == ("critical", FOUND)


def test_a_depth_without_the_law_names_what_is_missing(assess):
    shaft = cracked(thickness_mm=40)
    make.reading(shaft, FOUND, "crack_depth", 4)
    assert "toughness, reference_range, exponent." in said(assess(shaft, FOUND))


def test_a_survey_gives_the_toughness_for_crack_growth(assess):
    surveyed, given = (
        cracked(**GROWTH | {"toughness": None}),
        cracked("B", **GROWTH | {"toughness": 99.29}),
    )
    survey(surveyed, "2025-06-01", 150)
    for shaft in (surveyed, given):
        make.reading(shaft, FOUND, "crack_depth", 12)
    assert assess(surveyed, FOUND).median_life == pytest.approx(
        assess(given, FOUND).median_life, 1e-3
    )


@pytest.mark.parametrize(
    ("mean", "state", "verdict"),
    [(190, "serviceable", "is fit"), (170, "serviceable", "limited"), (140, "critical", "unfit")],
)
def test_a_survey_gives_a_verdict(assess, mean, state, verdict):
    shaft = zone(original=200)
    survey(shaft, "2025-06-01", mean)
    forecast = assess(shaft, FOUND)
    assert forecast.state == state
    assert verdict in said(forecast)


def test_unfit_metal_ends_the_guarantee_on_the_day_of_its_survey(assess):
    shaft = zone(original=200, coolers=100)
    survey(shaft, "2025-06-01", 140)
    make.reading(shaft, "2025-12-01", "dead_coolers", 1)
    assert assess(shaft, FOUND).limit_date == date(2025, 6, 1)


@pytest.mark.parametrize("later", [130, 145])
def test_the_first_unfit_survey_ends_the_guarantee(assess, later):
    shaft = zone(original=200)
    survey(shaft, "2025-06-01", 135)
    survey(shaft, "2025-12-01", later)
    forecast = assess(shaft, FOUND)
    assert (forecast.state, forecast.limit_date) == ("critical", date(2025, 6, 1))
    assert "found the metal unfit" in said(forecast)


@pytest.mark.parametrize("law", [GROWTH, {"thickness_mm": 30}])
@pytest.mark.parametrize("later", [5, 20])
def test_the_first_critical_depth_ends_the_guarantee(assess, law, later):
    shaft = zone(**law)
    for month, depth in ((1, 4), (6, 19), (12, later)):
        make.reading(shaft, date(2025, month, 1), "crack_depth", depth)
    forecast = assess(shaft, FOUND)
    assert (forecast.state, forecast.limit_date) == ("critical", date(2025, 6, 1))


def test_a_zone_may_have_its_own_calibration_of_toughness(assess):
    shaft = zone(toughness_intercept=80, toughness_slope=0)
    survey(shaft, "2025-06-01", 150)
    assert "a toughness of 80 MPa" in said(assess(shaft, FOUND))
