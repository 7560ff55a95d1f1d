from datetime import UTC, date, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from equipment import hooks
from equipment.models import Reading
from equipment.phrases import Phrase
from equipment.recording.points import Point, points_of
from reliability.assessments.forecasts import forecasts
from tests import make
from tests.make import days_ago

pytestmark = pytest.mark.django_db
WEARS = {"life_model": "linear-wear", "life_unit": "years"}


@pytest.fixture
def valve():
    parameters = {"limit": 2, "rate_mean": 1, "rate_sd": 0.2, "measurement_sd": 0.1}
    return make.asset("V", installed=days_ago(365), parameters=parameters, **WEARS)


@pytest.fixture
def machine():
    return make.asset("M", stop_cost=100)


@pytest.fixture
def record(signed_in):
    client = signed_in("mechanic")

    def post(asset, fields, route="record-reading", **options):
        data = {"date": days_ago(0)} | fields
        return client.post(reverse(route, args=[asset.pk]), data, **options)

    return post


def offered(asset):
    return [(p.asset.code, p.quantity, p.name, p.last and p.last.value) for p in points_of([asset])]


def values():
    return list(Reading.objects.order_by("pk").values_list("value", flat=True))


def test_a_wearing_part_is_offered_wear_before_any_reading(valve):
    assert offered(valve) == [("V", "wear", "", None)]


def test_a_thinning_wall_is_offered_thickness():
    parameters = {"limit": 8, "initial_mean": 12, "rate_mean": 0.4, "rate_sd": 0.1}
    assert offered(make.asset(parameters=parameters, **WEARS)) == [("A", "thickness", "", None)]


def test_a_crack_is_offered_its_depth_until_it_is_repaired(machine):
    make.event(machine, days_ago(2), "crack")
    assert offered(machine) == [("M", "crack_depth", "", None)]
    make.event(machine, days_ago(1), "repair")
    assert offered(machine) == []


def test_each_point_comes_with_the_value_measured_last(valve):
    make.reading(valve, days_ago(5), "wear", 0.9, point="inlet", time="14:00")
    make.reading(valve, days_ago(5), "wear", 0.8, point="inlet", time="08:00")
    make.reading(valve, days_ago(9), "wear", 0.7, point="inlet")
    make.reading(valve, days_ago(1), "wear", 9, point="inlet", voided=True)
    make.reading(valve, days_ago(9), "wear", 0.6, point="outlet")
    assert offered(valve) == [("V", "wear", "inlet", 0.9), ("V", "wear", "outlet", 0.6)]


def test_a_part_is_offered_the_meter_that_it_runs_on(machine):
    shop = make.asset("S")
    part = make.asset("P", parent=machine, life_unit="hours")
    assert offered(part) == [("M", "hours", "", None)]
    make.reading(shop, days_ago(1), "tappings", 7)
    assert offered(make.asset("Q", parent=shop, life_unit="tappings")) == [("S", "tappings", "", 7)]


@pytest.mark.parametrize(("typed", "value"), [("1,05", 1.05), ("1.05", 1.05), ("1,005", 1.005)])
def test_a_decimal_comma_and_a_point_both_work(record, valve, typed, value):
    record(valve, {Point(valve, "wear").key: typed})
    assert values() == [value]


@pytest.mark.parametrize("typed", ["", "abc", "nan", "1e999", "1,2,3", "1 2"])
def test_what_is_no_number_is_refused_and_kept_in_the_form(record, valve, typed):
    key = Point(valve, "wear").key
    form = record(valve, {key: typed}).context["form"]
    assert (values(), bool(form.errors), form[key].value()) == ([], True, typed)


def test_a_meter_value_that_could_be_thousands_draws_a_question(record, machine):
    key = Point(machine, "hours").key
    assert "Is that 12400?" in record(machine, {key: "12,400"}).text
    record(machine, {key: "12 400,5"})
    assert values() == [12400.5]


def test_a_future_date_is_refused(record, valve):
    response = record(valve, {Point(valve, "wear").key: "1", "date": days_ago(-1)})
    assert ("is in the future" in response.text, values()) == (True, [])


def test_a_new_quantity_is_known_by_its_name(record, machine):
    record(machine, {"quantity": "running HOURS", "value": "5", "point": "a:b"})
    assert offered(machine) == [("M", "hours", "a:b", 5)]


def test_an_unlikely_value_is_saved_only_once_that_value_is_confirmed(record, valve, monkeypatch):
    monkeypatch.setattr(hooks, "reading_doubts", [lambda reading: Phrase("Too much.")])
    key = Point(valve, "wear").key
    assert "Too much." in record(valve, {key: "15"}).text
    assert "Too much." in record(valve, {key: "16", f"answer:{key}": "sure:15.0"}).text
    record(valve, {key: "15", f"answer:{key}": "sure:15.0"})
    assert (values(), str(Reading.objects.get().flag)) == ([15], "Too much.")


def test_more_than_24_hours_in_a_day_draws_a_question(record, machine):
    make.reading(machine, days_ago(1), "hours", 100)
    key = Point(machine, "hours").key
    assert (list(record(machine, {key: "200"}).context["form"].questions), values()) == (
        [key],
        [100],
    )


@pytest.mark.parametrize(
    ("before", "after", "change", "age"),
    [(9_000, 50, "replaced", 9_050), (99_990, 15, "rollover", 100_015)],
)
def test_a_meter_that_falls_is_marked_and_runs_on(record, before, after, change, age):
    pump = make.asset(installed=days_ago(5000), life_unit="hours", interval=1e6)
    make.reading(pump, days_ago(5000), "hours", 0)
    make.reading(pump, days_ago(5), "hours", before)
    key = Point(pump, "hours").key
    assert "rolled over" in record(pump, {key: after, "date": days_ago(1)}).text
    record(pump, {key: after, f"answer:{key}": f"{change}:{after}.0", "date": days_ago(1)})
    assert forecasts(days_ago(1))[0].age == pytest.approx(age)


def test_a_back_dated_meter_reading_is_compared_with_the_one_before_it(record, machine):
    make.reading(machine, days_ago(20), "hours", 100)
    make.reading(machine, days_ago(2), "hours", 300)
    record(machine, {Point(machine, "hours").key: "200", "date": days_ago(10)})
    assert (values(), offered(machine)) == ([100, 300, 200], [("M", "hours", "", 300)])


def test_a_reading_sent_late_keeps_the_time_when_it_was_typed(record, valve, settings, monkeypatch):
    settings.TIME_ZONE = "Europe/Kyiv"
    typed = datetime(2025, 10, 31, 22, 30, tzinfo=UTC)
    monkeypatch.setattr(timezone, "now", lambda: typed + timedelta(hours=30))
    fields = {"quantity": "noise", "value": "1", "date": "2025-11-01"}
    record(valve, fields, headers={"X-Outbox-Waited": str(30 * 3600)})
    reading = Reading.objects.get()
    assert (reading.date, str(reading.time)) == (date(2025, 11, 1), "00:30:00")


def test_a_retry_makes_one_record_and_gets_the_same_answer(record, valve):
    fields = {Point(valve, "wear").key: "1", "once": "key"}
    answers = [record(valve, fields).url for _ in range(2)]
    assert (values(), answers) == ([1], [valve.get_absolute_url()] * 2)


def test_new_values_under_a_used_key_are_not_lost(record, valve):
    for value in ("1", "1.01"):
        record(valve, {Point(valve, "wear").key: value, "once": "key"})
    assert values() == [1, 1.01]


def test_a_round_lists_a_shop_and_skips_blanks_and_the_retired(record, signed_in, machine):
    parts = [make.asset(code, parent=machine) for code in "ABC"]
    for part in parts:
        make.reading(part, days_ago(9), "noise", 1)
    make.reading(make.asset("OLD", parent=machine, retired=days_ago(1)), days_ago(9), "noise", 1)
    form = signed_in().get(reverse("round", args=[machine.pk])).context["form"]
    assert [point.asset for point in form.points] == parts
    record(machine, dict(zip([p.key for p in form.points], ["2", "", "3"], strict=True)), "round")
    assert values()[4:] == [2, 3]


def test_one_bad_value_holds_back_the_whole_round(record, machine):
    keys = Point(machine, "noise").key, Point(machine, "thickness").key
    response = record(machine, {keys[0]: "1", keys[1]: "-1"}, "round")
    assert (response.context["form"].errors, values()) == ({keys[1]: ["-1 is below zero."]}, [])


def test_a_round_takes_as_many_queries_for_many_parts(
    signed_in, machine, django_assert_max_num_queries
):
    for number in range(30):
        make.reading(make.asset(f"P{number}", parent=machine), days_ago(number), "noise", 1)
    client = signed_in()
    with django_assert_max_num_queries(12):
        client.get(reverse("round", args=[machine.pk]))


def test_a_hardness_survey_is_typed_in_one_go(record, machine):
    boxes = {Point(machine, "hardness", str(spot)).key: "150" for spot in range(1, 16)}
    record(machine, boxes | {"more": "151,5; 152, 153"}, "record-survey")
    assert values() == [150] * 15 + [151.5, 152, 153]
    assert (Reading.objects.latest("pk").point, offered(machine)) == ("18", [])


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("150 " * 14, "at least 15 spots"), ("150 " * 15 + "1557", "1557 is outside 50–700 HB")],
)
def test_a_short_or_mistyped_survey_is_refused(record, machine, typed, cause):
    assert cause in record(machine, {"more": typed}, "record-survey").text
    assert values() == []


def test_a_wrong_reading_is_voided_with_a_reason_and_can_count_again(record, valve):
    def life():
        return forecasts(days_ago(0))[0].guaranteed_life

    design = life()
    reading = make.reading(valve, days_ago(1), "wear", 1.4)
    measured = life()
    assert record(reading, {}, "void-reading").context["form"].errors.keys() == {"reason"}
    record(reading, {"reason": "Wrong valve"}, "void-reading")
    assert (life(), Reading.objects.get().note) == (design, "Wrong valve")
    record(reading, {"reason": "It was right"}, "unvoid-reading")
    assert life() == measured < design
