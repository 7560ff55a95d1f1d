import pytest
from django.urls import reverse

from equipment.phrases import Refusal
from reliability.calculators.registry import CALCULATORS
from reliability.studies import coolers
from reliability.studies.models import CoolerMap
from reliability.studies.shell import past_indices, zones_of
from tests import make

LOAD = {"base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1}


@pytest.fixture
def zone(db):
    return make.asset(
        "Z",
        name="<b>Shaft</b>",
        parent=make.asset("SHELL"),
        life_model="shell-fatigue",
        life_unit="years",
        installed=make.days_ago(1461),
        parameters=LOAD | {"coolers": 40, "original": 200},
    )


def studied(zone):
    return zones_of([zone])[0]


def state(zone):
    found = studied(zone).coolers
    return found.dead, sorted(found.marked)


def guaranteed_years(**changes):
    return CALCULATORS["shell-fatigue"].run(LOAD | changes)["guaranteed_years"]


def test_marking_a_cooler_twice_writes_one_reading(zone):
    coolers.mark_dead(zone, 7)
    coolers.mark_dead(zone, 7)
    assert state(zone) == (1, [7])
    assert [*zone.readings.values_list("quantity", "value")] == [("dead_coolers", 1)]


def test_a_repair_lowers_the_count(zone):
    coolers.mark_dead(zone, 7)
    coolers.mark_dead(zone, 8)
    coolers.mark_working(zone, 7)
    assert state(zone) == (1, [8])


def test_a_count_from_a_sheet_can_be_placed_or_added_to(zone):
    make.reading(zone, make.days_ago(9), "dead_coolers", 1)
    coolers.mark_dead(zone, 3, counted=True)
    assert state(zone) == (1, [3])
    coolers.mark_dead(zone, 4, counted=True)
    assert state(zone) == (2, [3, 4])


def test_unmarking_after_a_lower_count_leaves_that_count(zone):
    for number in (1, 2, 3):
        coolers.mark_dead(zone, number)
    coolers.recount(zone, 2)
    coolers.mark_working(zone, 1)
    assert state(zone) == (2, [2, 3])


def test_marks_do_not_come_back_after_a_count_of_zero(zone):
    CoolerMap.objects.create(asset=zone, dead=[5], marked=make.days_ago(30))
    make.reading(zone, make.days_ago(20), "dead_coolers", 0)
    make.reading(zone, make.days_ago(10), "dead_coolers", 2)
    assert state(zone) == (2, [])


def test_a_mark_follows_a_reading_timed_later_today(zone):
    make.reading(zone, make.days_ago(0), "dead_coolers", 5, time="23:59:59")
    coolers.mark_dead(zone, 1)
    assert state(zone) == (6, [1])


def test_a_day_counted_by_points_is_not_counted_twice(zone):
    make.reading(zone, make.days_ago(0), "dead_coolers", 5, point="north")
    with pytest.raises(Refusal, match="point by point"):
        coolers.mark_dead(zone, 1)
    assert state(zone) == (5, [])


def test_repairing_coolers_that_died_today_wins_back_all_that_they_cost(zone):
    make.reading(zone, make.days_ago(0), "dead_coolers", 8)
    found = studied(zone)
    assert found.forecast.guaranteed_life + found.life_won == pytest.approx(guaranteed_years())
    assert found.life_won > 3


def test_cooler_by_cooler_sums_the_elements_behind_dead_coolers(zone):
    make.reading(zone, make.days_ago(100), "dead_coolers", 8)
    life = guaranteed_years(overload_share=0.3, strain_variation=0.11)
    elements = [{"guaranteed_life": life, "age": 4, "count": 8}]
    wanted, found = CALCULATORS["safety-index"].run({"elements": elements}), studied(zone).by_cooler
    assert [found.combined, found.middle, found.upper] == pytest.approx(
        [wanted["combined"], wanted["combined_middle"], wanted["combined_upper"]]
    )


def test_the_index_over_time_drops_on_the_day_that_coolers_die(zone):
    make.reading(zone, make.days_ago(365), "dead_coolers", 8)
    [past] = past_indices([studied(zone)])
    assert 10 ** past[make.days_ago(366)] == pytest.approx(guaranteed_years() / 3, rel=1e-3)
    assert past[make.days_ago(365)] < past[make.days_ago(366)] - 0.1
    assert past[make.days_ago(0)] == studied(zone).index


def test_a_survey_gives_toughness_and_a_verdict_on_the_page(zone, signed_in):
    for spot, value in enumerate([150, 160, 170] * 5):
        make.reading(zone, make.days_ago(3), "hardness", value, point=str(spot))
    page = signed_in("viewer").get(reverse("shell-study", args=[zone.pk])).text
    assert "The metal has limited fitness. Toughness: 99.96 MPa·√m." in page
    assert "<b>Shaft</b>" not in page


@pytest.mark.parametrize(("role", "status", "dead"), [("viewer", 403, 0), ("mechanic", 302, 1)])
def test_only_those_who_record_may_mark(zone, signed_in, role, status, dead):
    response = signed_in(role).post(reverse("mark-coolers", args=[zone.pk]), {"dead": 3})
    assert (response.status_code, state(zone)[0]) == (status, dead)


@pytest.mark.parametrize("sent", [{"dead": 41}, {"count": -1}, {"dead": "x"}])
def test_a_wrong_mark_is_explained_and_writes_nothing(zone, signed_in, sent):
    page = signed_in().post(reverse("mark-coolers", args=[zone.pk]), sent, follow=True)
    assert len(page.context["messages"]) == 1
    assert not zone.readings.exists()


@pytest.mark.parametrize("installed", [None, make.days_ago(0)])
def test_a_zone_with_no_age_still_has_its_page(zone, signed_in, installed):
    make.asset(
        "NEW",
        parent=zone.parent,
        life_model="shell-fatigue",
        life_unit="years",
        installed=installed,
        parameters=LOAD | {"coolers": 4},
    )
    page = signed_in().get(reverse("shell-study", args=[zone.parent_id]))
    assert [row[2] is None for row in page.context["profile"].rows] == [True, False]


def test_a_cracked_zone_wins_nothing_from_its_coolers(zone, signed_in):
    make.reading(zone, make.days_ago(100), "dead_coolers", 8)
    make.event(zone, make.days_ago(30), "crack")
    assert studied(zone).life_won is None
    assert "Open crack" in signed_in().get(reverse("shell-study", args=[zone.pk])).text


@pytest.mark.parametrize(("before", "counted"), [(5, 5), (50, 40)])
def test_a_count_that_confirms_an_older_one_is_recorded_once(zone, before, counted):
    make.reading(zone, make.days_ago(2000), "dead_coolers", before)
    coolers.recount(zone, counted)
    coolers.recount(zone, counted)
    assert [*zone.readings.order_by("date").values_list("value", flat=True)] == [before, counted]
    assert "Count again" not in " ".join(map(str, studied(zone).forecast.notes))
