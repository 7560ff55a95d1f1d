from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from equipment import records
from equipment.models import Change
from equipment.phrases import Refusal
from reliability.assessments import storing
from reliability.assessments.forecasts import forecasts
from reliability.learning import fits
from reliability.learning.lives import evidence
from reliability.learning.models import AcceptedFit
from reliability.maths.fitting import fit_one
from reliability.maths.life_records import Lives
from tests import make

pytestmark = pytest.mark.django_db

LIVES = [80, 95, 100, 110, 130]
FIT = fit_one("weibull", Lives.of([*LIVES, 60], [1] * 5 + [0]))
MEDIAN = FIT.life.life(0.5)[0]


def belt_type(**values):
    design = {
        "life_model": "weibull",
        "life_unit": "days",
        "parameters": {"shape": 2, "scale": 500},
    }
    return make.part_type(**design | values)


def failing(kind, code="A", lives=LIVES, running=60, **values):
    day = make.days_ago(sum(lives) + running)
    asset = make.asset(code, **{"type": kind, "installed": day} | values)
    for life in lives:
        day += timedelta(life)
        make.event(asset, day, "failure")
    return asset


def observed(kind, since=None):
    found = evidence(kind, make.days_ago(0), since)
    return [(round(life.entry), round(life.age), life.failed) for life in found.observed]


def forecast(asset, days_ago=0):
    return forecasts(make.days_ago(days_ago), [asset.pk])[0]


def test_preventive_renewals_and_running_parts_are_survivors():
    asset = failing(kind := belt_type(), lives=[100], running=50)
    make.event(asset, make.days_ago(30), "repair")
    make.event(asset, make.days_ago(20), "replacement")
    assert observed(kind) == [(0, 100, True), (0, 30, False), (0, 20, False)]


def test_a_retired_machine_ends_its_parts_lives():
    machine = make.asset("M", retired=make.days_ago(45))
    failing(kind := belt_type(), lives=[], parent=machine)
    assert observed(kind) == [(0, 15, False)]


def test_lives_run_on_the_parts_own_clock():
    failing(kind := belt_type(life_unit="hours"), lives=[100], usage_per_day=10, duty=0.5)
    assert observed(kind) == [(0, 500, True), (0, 300, False)]


def test_a_life_under_way_when_records_began_enters_late():
    failing(kind := belt_type(), lives=[50, 100])
    assert observed(kind, since=make.days_ago(90)) == [(70, 100, True), (0, 60, False)]


def test_an_unknown_start_and_a_second_failure_in_a_day_are_left_out_openly():
    asset = failing(kind := belt_type(), lives=[50, 100], installed=None)
    make.event(asset, make.days_ago(60), "failure")
    assert observed(kind) == [(0, 100, True), (0, 60, False)]
    assert [cause.values["count"] for cause in evidence(kind, make.days_ago(0)).left_out()] == [
        1,
        1,
    ]


def test_a_restored_parts_life_counts_as_its_share_of_a_new_one():
    asset = failing(kind := belt_type(restored_life_share=0.5), lives=[])
    make.event(asset, make.days_ago(20), "restoration")
    assert observed(kind) == [(0, 40, False), (0, 40, False)]


def test_an_accepted_fit_governs_until_it_is_withdrawn():
    asset = failing(kind := belt_type())
    design = forecast(asset).median_life
    storing.refresh()
    fits.accept(kind, "weibull")
    assert asset in storing.stale_assets()
    assert (forecast(asset).median_life, forecast(asset).basis) == (pytest.approx(MEDIAN), "fleet")
    fits.withdraw(kind)
    assert forecast(asset).median_life == design


def test_a_fit_does_not_reach_back_before_its_failures():
    asset = failing(kind := belt_type())
    fits.accept(kind, "weibull")
    assert forecast(asset, days_ago=61).basis == "design"


def test_parts_under_different_loads_are_pooled_as_multiples_and_scaled_back():
    heavy = failing(kind := belt_type())
    light = failing(kind, "B", [3 * life for life in LIVES], 180, parameters={"scale": 1500})
    assert fits.accept(kind, "weibull").shape == pytest.approx(FIT.shape[0])
    medians = [forecast(asset).median_life for asset in (heavy, light)]
    assert medians == pytest.approx([MEDIAN, 3 * MEDIAN])


def test_correcting_the_design_scale_leaves_the_fit_alone():
    asset = failing(kind := belt_type())
    fits.accept(kind, "weibull")
    kind.parameters = {"shape": 2, "scale": 100}
    records.save_type(kind)
    assert forecast(asset).median_life == pytest.approx(MEDIAN)


def test_a_change_of_unit_suspends_the_fit():
    asset = failing(kind := belt_type())
    fits.accept(kind, "weibull")
    kind.life_unit = "weeks"
    records.save_type(kind)
    assert forecast(asset).basis == "design"


def test_a_wear_parts_own_readings_outrank_the_fit():
    kind = belt_type(life_model="linear-wear", parameters={"limit": 2, "rate_mean": 0.01})
    asset = failing(kind)
    fits.accept(kind, "weibull")
    assert forecast(asset).median_life == pytest.approx(MEDIAN)
    make.reading(asset, make.days_ago(10), "wear", 0.5)
    assert forecast(asset).median_life == pytest.approx(200)


def test_a_bare_work_order_history_leads_to_a_life():
    asset = failing(kind := make.part_type(), lives=[1, *LIVES], installed=None)
    fits.accept(kind, "lognormal")
    fits.accept(kind, "weibull")
    assert forecast(asset).median_life == pytest.approx(MEDIAN)
    assert (kind.life_model, kind.life_unit) == ("weibull", "days")
    fits.withdraw(kind)
    assert (forecast(asset).state, kind.parameters) == ("unknown", {})


def test_four_failures_are_not_enough(signed_in):
    failing(kind := belt_type(), lives=LIVES[:4])
    assert "not enough data" in signed_in().get(reverse("type-fit", args=[kind.pk])).text
    with pytest.raises(Refusal, match="4 of the 5"):
        fits.accept(kind, "weibull")


def test_failures_all_at_one_age_get_a_reason(signed_in):
    failing(kind := belt_type(), lives=[100] * 5)
    assert "no finite maximum" in signed_in().get(reverse("type-fit", args=[kind.pk])).text


def test_a_planner_reviews_accepts_and_withdraws(signed_in):
    failing(kind := belt_type())
    client = signed_in()
    page = client.get(reverse("type-fit", args=[kind.pk]), {"family": "weibull"})
    assert page.context["chosen"]["median"].value == pytest.approx(MEDIAN)
    page = client.post(reverse("type-fit-accept", args=[kind.pk]), {"family": "dm"}, follow=True)
    assert (page.context["chosen"]["family"], page.context["accepted"].family) == ("dm", "dm")
    client.post(reverse("type-fit-withdraw", args=[kind.pk]))
    assert not AcceptedFit.objects.exists()
    trail = Change.objects.filter(model="reliability.acceptedfit")
    assert [change.actor for change in trail] == ["planner", "planner"]


@pytest.mark.parametrize("route", ["type-fit-accept", "type-fit-withdraw"])
def test_only_those_who_approve_may_decide(signed_in, route):
    address = reverse(route, args=[belt_type().pk])
    assert signed_in("integration").post(address, {"family": "weibull"}).status_code == 403


def test_the_page_takes_no_more_queries_for_more_parts(signed_in):
    failing(kind := belt_type())
    client, counts = signed_in(), []
    for code in "BC":
        failing(kind, code)
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("type-fit", args=[kind.pk]))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_fit_is_read_accepted_and_withdrawn_through_the_api(api):
    asset, planner = failing(belt_type(code="BELT/1")), api("planner")
    offered = planner.get("/api/v1/fits/BELT/1/").json()["offered"]
    (weibull,) = [fit for fit in offered if fit["family"] == "weibull"]
    assert weibull["scale"] == pytest.approx(FIT.scale[0])
    assert planner.put("/api/v1/fits/BELT/1/", {"family": "weibull"}).json()["failures"] == 5
    assert forecast(asset).median_life == pytest.approx(MEDIAN)
    assert planner.delete("/api/v1/fits/BELT/1/").status_code == 204
    assert planner.get("/api/v1/fits/BELT/1/").json()["accepted"] is None
