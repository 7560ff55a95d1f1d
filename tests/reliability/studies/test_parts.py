import pytest
from django.template import Context, Template
from django.urls import reverse

from config.starting import example
from equipment.models import Asset
from reliability.calculators.registry import CALCULATORS
from tests import make

KNIFE = CALCULATORS["strength-load"].about.example
LINING = dict(CALCULATORS["bearing-zones"].about.example)
del LINING["cycles"]


def page_of(client, route, asset, **query):
    return client.get(reverse(route, args=[asset.pk]), query)


def panel(asset):
    tags = "{% load life studies %}{% own_forecast asset as own %}{% study_panel asset own %}"
    return Template(tags).render(Context({"asset": asset}))


@pytest.fixture
def knife(db):
    kind = make.part_type(life_model="strength-load", life_unit="hours", parameters=KNIFE, duty=0.4)
    for code, load in (("RM-110", 107.288), ("RM-75", 73.151)):
        machine = make.asset(code, usage_per_day=0.83 * 24)
        part = make.asset(
            f"{code}-K",
            parent=machine,
            type=kind,
            installed=make.days_ago(9),
            parameters={"load": load},
        )
    return part


@pytest.fixture
def bearing(db):
    return make.asset(
        life_model="bearing-zones",
        life_unit="hours",
        usage_per_day=10,
        installed=make.days_ago(100),
        parameters=LINING | {"cycles_per_hour": 4000},
    )


def test_machines_stand_side_by_side(knife, signed_in):
    [chart] = page_of(signed_in(), "chipper-study", knife.parent).context["charts"]
    assert chart.header[1:] == ["RM-75", "RM-110"]
    assert chart.rows[10] == pytest.approx((0.1, 522.9497, 356.557))


def test_the_flow_runs_at_the_machines_own_pace_unless_told(knife, signed_in):
    def spares(**query):
        return (
            page_of(signed_in(), "chipper-study", knife, **query)
            .context["flow"]
            .tables[0]
            .rows[0][2]
        )

    assert (spares(), spares(service_years=3, utilisation="0,83")) == (34, 17)


def test_corrosion_rates_stand_beside_the_forecast_with_the_worst_point_first(db, signed_in):
    wall = make.asset(
        life_model="linear-wear",
        life_unit="days",
        installed=make.days_ago(100),
        parameters={"limit": 8, "initial_mean": 12, "rate_mean": 0.01, "rate_sd": 0.004},
    )
    for point, values in (("a", (12, 11.8, 11.5)), ("b", (12, 11.8, 11))):
        for ago, value in zip((100, 50, 0), values, strict=True):
            make.reading(wall, make.days_ago(ago), "thickness", value, point=point)
    worst = page_of(signed_in(), "wear-study", wall).context["study"].rates[0]
    assert (worst.point, worst.limit_date) == ("b", make.days_ago(-187))
    assert (worst.long_term, worst.short_term) == pytest.approx((0.01, 0.016))
    assert "By corrosion rates the limit is reached on" in panel(wall)


def test_a_bearings_sections_are_ranked_at_its_present_age(bearing):
    assert "The chance of a crack by now is 46.59\xa0%. The weakest section is “1”." in panel(
        bearing
    )


def test_a_planner_keeps_friction_pairs_for_a_bearing(bearing, signed_in):
    sent = {"name": "Bronze", "wear": "0,07 0,05", "max_wear": "0,19 0,13", "allowed_wear": "0,2"}
    sent = {f"pairs.0.{name}": text for name, text in sent.items()}
    address = reverse("friction-pairs", args=[bearing.pk])
    assert signed_in("mechanic").post(address, sent).status_code == 403
    page = signed_in("planner").post(address, sent, follow=True)
    assert "“Bronze” ranks first: its wear stays within the allowance with 95.2\xa0%" in page.text


def test_an_asset_that_no_study_is_about_has_no_panel(db, signed_in):
    asset = make.asset()
    assert not panel(asset).strip()
    assert "No part in service here" in page_of(signed_in(), "wear-study", asset).text


def test_the_example_plant_shows_every_study(db):
    example.load(example.sheets())
    findings = {
        "BF3": "Tuyere zone: The metal has limited fitness",
        "RM-75": "Counter-knife: a load a quarter steadier",
        "DIFF-HOUSING": "matters most",
        "COMP-BEARING": "Bearing: sections and friction pairs",
    }
    for code, finding in findings.items():
        assert finding in panel(Asset.objects.get(code=code))
