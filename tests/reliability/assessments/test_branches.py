import math

import pytest

from equipment import records
from equipment.models import Asset
from reliability.assessments import storing
from tests import make
from tests.make import days_ago


@pytest.fixture
def shop(db):
    return make.asset("shop")


def part(code, parent, age, interval=100, **values):
    return make.asset(
        code, parent=parent, life_unit="days", interval=interval, installed=days_ago(age), **values
    )


def test_a_node_shows_its_weakest_part_and_counts_them_all(stored, shop):
    line = make.asset("line", parent=shop)
    part("young", shop, 10), part("old", line, 80), part("middle", line, 70)
    node = stored(shop)
    assert (node.state, node.weakest.code, node.damage) == ("serviceable", "old", 0.8)
    assert (node.limit_date, node.serviceable_parts) == (days_ago(-20), 3)


def test_a_node_is_never_green_above_an_unknown_part(stored, shop):
    part("sound", shop, 10), make.asset("bare", parent=shop)
    assert (stored(shop).state, stored(shop).unknown_parts) == ("unknown", 1)


def test_a_critical_part_outranks_one_with_more_damage(stored, shop):
    part("overdue", shop, 900)
    part("worn", shop, 11, life_model="weibull", parameters={"shape": 9, "scale": 10})
    assert (stored(shop).state, stored(shop).weakest.code) == ("critical", "worn")


def test_parts_run_to_failure_stay_out(stored, shop):
    part("sound", shop, 10)
    belt = part("belt", shop, 900, strategy="run_to_failure")
    assert (stored(belt).state, stored(belt).alerts) == ("due", False)
    assert (stored(shop).state, sum(stored(shop).counts.values())) == ("serviceable", 1)


def test_a_part_with_parts_keeps_its_own_state_beside_its_branch(stored, shop):
    pump = part("pump", shop, 10)
    part("seal", pump, 150)
    assert (stored(pump).state, stored(pump).branch_state) == ("serviceable", "due")
    assert stored(shop).counts == {"critical": 0, "due": 1, "unknown": 0, "serviceable": 1}


def test_a_structure_combines_its_elements(stored, shop):
    shell = make.asset("shell", parent=shop, structure=True)
    part("a", shell, 80, 132), part("b", shell, 80, 209), part("c", shell, 80, 66, criticality=0.5)
    node = stored(shell)
    assert (node.safety_index, node.combined_index) == pytest.approx((-0.2027325, -0.2027325))
    assert (node.middle_index, node.upper_index) == pytest.approx((-0.08354605, -0.08354605))


def test_a_structure_is_due_before_any_element_and_the_node_above_shows_it(stored, shop):
    shell = make.asset("shell", parent=shop, structure=True)
    part("a", shell, 60), part("b", shell, 60)
    assert (stored(shop).state, stored(shop).limit_date) == ("due", days_ago(10))


def test_a_structure_is_no_safer_than_its_weakest_element(stored, shop):
    shell = make.asset("shell", parent=shop, structure=True)
    part("a", shell, 90, criticality=0.3)
    assert stored(shell).safety_index == pytest.approx(-math.log10(0.9))
    assert stored(shell).limit_date == days_ago(-10)


def test_moving_a_part_updates_both_branches(stored, shop):
    other = make.asset("other")
    part("stays", shop, 10)
    moved = part("moves", shop, 150)
    storing.refresh()
    moved.parent = other
    records.save_asset(moved)
    assert (stored(shop).state, stored(other).state) == ("serviceable", "due")


def test_retiring_a_machine_removes_its_parts(stored, shop):
    machine = make.asset("machine", parent=shop)
    part("sound", shop, 10)
    worn = part("worn", machine, 150)
    assert stored(shop).state == "due"
    machine.retired = days_ago(0)
    records.save_asset(machine)
    assert (stored(shop).state, stored(machine), stored(worn)) == ("serviceable", None, None)
    assert not storing.stale_assets()


def test_a_part_not_installed_yet_is_left_out(stored, shop):
    spare = part("spare", shop, -5)
    assert (stored(spare), stored(shop).alerts) == (None, False)


def test_a_tree_a_thousand_deep_rolls_up(stored, shop):
    chain = [
        Asset(pk=shop.pk + n, parent_id=shop.pk + n - 1, code=n, name=n) for n in range(1, 1000)
    ]
    Asset.objects.bulk_create(chain)
    Asset.objects.filter(pk=shop.pk).update(usage_per_day=10)
    Asset.objects.filter(pk=chain[-1].pk).update(
        life_unit="hours", interval=5, installed=days_ago(1)
    )
    assert (stored(shop).state, stored(shop).damage) == ("due", 2)


def test_a_node_shows_as_stale_while_a_part_below_it_waits(api, signed_in):
    shop = make.asset("SHOP")
    machine, other = (make.asset(code, parent=shop) for code in ("M", "OTHER"))
    part = make.asset("P", parent=machine, life_unit="days", interval=100, installed=days_ago(40))
    storing.refresh()
    make.event(part, days_ago(1), "failure")
    results = api().get("/api/v1/assessments/").json()["results"]
    assert {result["asset"] for result in results if result["stale"]} == {"SHOP", "M", "P"}
    client = signed_in()
    assert client.get("/tree/").text.count("updating") == 3
    assert "Stale" in client.get(shop.get_absolute_url()).text
    assert "Stale" not in client.get(other.get_absolute_url()).text
