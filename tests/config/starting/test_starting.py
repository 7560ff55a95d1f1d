from datetime import date

import pytest
from django.db.models import Max
from django.urls import reverse

from config.starting import demo
from config.starting.machines import TEMPLATES
from equipment.models import Asset, PartType, Reading, Stop
from reliability.assessments.models import Assessment
from reliability.assessments.storing import refresh
from reliability.learning import backtests
from tests import make

pytestmark = pytest.mark.django_db


def add(client, template, code):
    values = {"template": template, "code": code, "name": "Ours", "usage_per_day": 6}
    return client.post("/templates/", values | {"installed": make.days_ago(30)})


def test_the_demos_records_end_on_the_given_day():
    demo.load_example(date(2030, 12, 14))
    assert Reading.objects.aggregate(last=Max("date"))["last"] == date(2030, 12, 14)
    assert Stop.objects.get(asset__code="BF3").start == date(2031, 4, 12)


def test_the_demo_shows_fleet_learning_a_back_test_and_friction_pairs(signed_in):
    demo.load_example(make.days_ago(0))
    refresh()
    rings, client = PartType.objects.get(code="wear-ring"), signed_in()
    assert "Wear speeds up with age." in client.get(rings.get_absolute_url()).text
    assert len(set(backtests.compute(rings, 1, float).columns["part"])) == 6
    bearing = Asset.objects.get(code="COMP-BEARING")
    assert "ranks first" in client.get(reverse("bearing-study", args=[bearing.pk])).text


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_machine_from_a_template_has_a_known_life_for_every_part(signed_in, template):
    add(signed_in(), template, "М-01")
    refresh()
    parts = Assessment.objects.filter(is_part=True)
    assert {part.asset.code[:5] for part in parts} == {"М-01-"}
    assert not parts.filter(state="unknown")


def test_a_second_machine_shares_the_types_as_the_plant_has_edited_them(signed_in):
    add(signed_in(), "drum-chipper", "A")
    PartType.objects.filter(code="drum").update(job_cost=1)
    add(signed_in(), "drum-chipper", "B")
    assert Asset.objects.get(code="B-DRUM").type.job_cost == 1


def test_a_template_never_overwrites_an_asset(signed_in):
    make.asset("A-DRUM")
    assert "already an asset with the code A-DRUM" in add(signed_in(), "drum-chipper", "A").text
    assert Asset.objects.count() == 1
