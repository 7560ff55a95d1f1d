import re

import pytest
from django.urls import reverse

from equipment.models import Asset
from reliability.assessments import storing
from reliability.assessments.forecasts import forecast_today
from reliability.assessments.panel import panel_context
from tests import make
from tests.make import days_ago

WEAR = {"limit": 2, "rate_mean": 1, "rate_sd": 0.3, "measurement_sd": 0.05}


@pytest.fixture
def liner(db):
    return make.asset(
        "L", life_model="linear-wear", life_unit="years", parameters=WEAR, installed=days_ago(365)
    )


@pytest.fixture
def panel(signed_in):
    client = signed_in("viewer")
    return lambda asset, **query: client.get(reverse("life_panel", args=[asset.pk]), query)


def version(response):
    return re.search(r'seen=([^"]+)', response.text)[1]


def test_the_answer_comes_in_words(panel, db):
    valve = make.asset(life_unit="days", interval=100, installed=days_ago(40))
    assert "Guaranteed life left: 60\u00a0days" in panel(valve).text


def test_the_poll_is_empty_until_a_reading_comes(panel, liner):
    storing.refresh()
    seen = version(panel(liner))
    assert panel(liner, seen=seen).status_code == 204
    make.reading(liner, days_ago(3), "wear", 1.2)
    stale = panel(liner, seen=seen)
    assert "Stale" in stale.text
    storing.refresh()
    fresh = panel(liner, seen=version(stale)).text
    assert "Stale" not in fresh
    assert "its own readings" in fresh
    assert "3\u00a0days ago" in fresh


def test_the_forecast_band_runs_through_the_reading(liner):
    make.reading(liner, days_ago(0), "wear", 1.2)
    markers, low, high, _, limit = panel_context(liner, forecast_today(liner))["charts"][
        0
    ].figure()["data"]
    today = next(k for k, day in enumerate(low["x"]) if day >= markers["x"][0])
    assert low["y"][today] < 1.2 < high["y"][today] < 1.35
    assert limit["y"] == [2, 2]


def test_an_unknown_part_says_what_is_missing(panel, db):
    text = panel(make.asset(life_unit="days", interval=10)).text
    assert "not enough data" in text
    assert "no installation date" in text


def test_a_retired_part_shows_no_life(panel, db):
    part = make.asset(life_unit="days", interval=10, installed=days_ago(9), retired=days_ago(1))
    assert "is not assessed" in panel(part).text


def test_a_node_links_its_parts_and_keeps_their_names_as_text(panel, db):
    shop = make.asset("shop")
    part = make.asset("<b>", parent=shop, life_unit="days", interval=10, installed=days_ago(12))
    storing.refresh()
    (bars,) = panel_context(shop, None)["lives_chart"].figure()["data"]
    assert (bars["x"], bars["y"]) == ([-2], ["&lt;b&gt;"])
    assert bars["meta"]["links"] == [part.get_absolute_url()]
    assert "<b>" not in panel(shop).text


def test_every_asset_of_the_example_plant_has_a_panel(panel, plant):
    storing.refresh()
    for asset in Asset.objects.all():
        assert 'class="plot"' in panel(asset).text
