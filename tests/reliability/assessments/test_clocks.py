from datetime import date

import pytest

from equipment import records
from tests import make


@pytest.fixture
def machine(db):
    return make.asset("machine")


@pytest.fixture
def knife(machine):
    return make.asset(
        "knife", parent=machine, life_unit="hours", interval=1000, installed="2026-01-01"
    )


def meter(asset, *readings):
    return [make.reading(asset, f"2026-{day}", "hours", value) for day, value in readings]


def said(forecast):
    return " ".join(map(str, forecast.notes))


@pytest.mark.parametrize(
    ("kind", "age"),
    [("failure", 10), ("replacement", 10), ("restoration", 10), ("repair", 69), ("downtime", 69)],
)
def test_only_a_renewal_restarts_the_age(assess, kind, age):
    part = make.asset(life_unit="days", interval=100, installed="2026-01-01")
    make.event(part, "2026-03-01", kind)
    assert assess(part, "2026-03-11").age == age


def test_records_after_the_day_are_not_used(assess, machine, knife):
    meter(machine, ("01-01", 0), ("01-11", 100), ("01-21", 300))
    make.event(knife, "2026-01-18", "failure")
    assert assess(knife, "2026-01-16").age == pytest.approx(150)


def test_the_nearest_meter_counts_times_the_duty(assess, machine):
    unit = make.asset("unit", parent=machine)
    part = make.asset(parent=unit, life_unit="hours", interval=99, duty=0.4, installed="2026-01-06")
    meter(machine, ("01-01", 0), ("01-11", 240))
    meter(unit, ("01-01", 500), ("01-11", 600))
    forecast = assess(part, "2026-01-11")
    assert (forecast.age, forecast.usage) == pytest.approx((20, 4))


def test_the_meter_goes_on_at_its_recent_rate(assess, machine, knife):
    meter(machine, ("01-01", 0), ("03-02", 60), ("06-10", 560))
    assert assess(knife, "2026-06-20").age == pytest.approx(610)
    assert assess(knife, "2026-06-20").limit_date == date(2026, 9, 6)


def test_the_meter_is_extended_before_its_first_reading(assess, machine, knife):
    meter(machine, ("01-11", 5000), ("01-21", 5100))
    assert assess(knife, "2026-01-21").age == pytest.approx(200)


@pytest.mark.parametrize("readings", [[], [("01-05", 700)]])
def test_usage_per_day_stands_in_for_a_meter_of_under_two_readings(
    assess, machine, knife, readings
):
    machine.usage_per_day = 8
    records.save_asset(machine)
    meter(machine, *readings)
    assert assess(knife, "2026-01-11").age == pytest.approx(80)


def test_an_idle_meter_gives_no_limit_date(assess, machine, knife):
    meter(machine, ("01-01", 0), ("02-01", 300), ("06-01", 300))
    forecast = assess(knife, "2026-07-01")
    assert (forecast.remaining, forecast.limit_date, forecast.state) == (700, None, "serviceable")
    assert "stands still" in said(forecast)


def test_readings_are_ordered_by_when_they_were_measured(assess, machine, knife):
    make.reading(machine, "2026-01-11", "hours", 108, time="16:00")
    make.reading(machine, "2026-01-11", "hours", 100, time="08:00")
    meter(machine, ("01-01", 0))
    forecast = assess(knife, "2026-01-11")
    assert (forecast.age, forecast.notes) == (108, [])


def test_a_voided_reading_is_ignored(assess, machine, knife):
    *_, wrong = meter(machine, ("01-01", 0), ("01-11", 100), ("01-21", 2000))
    records.void_reading(wrong)
    assert assess(knife, "2026-01-21").age == pytest.approx(200)


def test_a_meter_that_came_with_a_new_part_counts_from_the_renewal(assess, knife):
    meter(knife, ("01-01", 0), ("03-01", 900))
    make.event(knife, "2026-04-01", "replacement")
    meter(knife, ("04-11", 150))
    forecast = assess(knife, "2026-04-11")
    assert (forecast.age, forecast.notes) == (150, [])


def test_an_inferred_swap_is_said_on_the_parts_below(assess, machine, knife):
    meter(machine, ("01-01", 8900), ("01-11", 9000), ("01-21", 50))
    forecast = assess(knife, "2026-01-21")
    assert forecast.age == 150
    assert "taken for a new meter" in said(forecast)


@pytest.mark.parametrize(
    ("missing", "words"),
    [
        ({"installed": None}, "no installation date"),
        ({"life_unit": ""}, "no life unit"),
        ({"life_unit": "hours"}, "needs readings on two days"),
        ({"interval": None}, "no life model and no interval"),
    ],
)
def test_missing_data_is_unknown_and_named(assess, missing, words):
    part = make.asset(**{"life_unit": "days", "interval": 9, "installed": "2026-01-01"} | missing)
    forecast = assess(part, "2026-01-02")
    assert (forecast.state, forecast.remaining, forecast.limit_date) == ("unknown", None, None)
    assert words in said(forecast)


def test_a_month_keeps_its_day_and_is_due_once_that_has_passed(assess):
    part = make.asset(life_unit="months", interval=1, installed="2026-01-31")
    forecast = assess(part, "2026-03-01")
    assert (forecast.limit_date, forecast.state) == (date(2026, 2, 28), "due")


@pytest.mark.parametrize(("cycle", "due"), [("fixed", "2027-10-01"), ("floating", "2027-09-29")])
def test_a_job_done_early_moves_only_a_floating_cycle(assess, cycle, due):
    part = make.asset(life_unit="years", interval=1, cycle=cycle, installed="2025-10-01")
    make.event(part, "2026-09-29", "replacement")
    assert str(assess(part, "2026-12-01").limit_date) == due


def test_a_limit_beyond_the_calendar_has_no_date(assess):
    part = make.asset(life_unit="years", interval=1e9, installed="2026-01-01")
    forecast = assess(part, "2026-02-01")
    assert (forecast.limit_date, forecast.state) == (None, "serviceable")
    assert "9999" in said(forecast)
