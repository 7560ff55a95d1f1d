import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from equipment import journal, records, search, tree
from equipment.models import Asset, Change, Reading
from equipment.parts import settings_of
from equipment.phrases import Refusal
from tests import make

pytestmark = pytest.mark.django_db
WEIBULL = {"life_model": "weibull", "life_unit": "days"}


def revision(asset):
    return Asset.objects.get(pk=asset.pk).revision


def test_an_asset_overrides_its_types_parameters_one_by_one():
    kind = make.part_type(**WEIBULL, parameters={"shape": 2, "scale": 100}, job_cost=5)
    settings = settings_of(make.asset(type=kind, parameters={"scale": 50}, job_cost=0))
    assert (settings.parameters, settings.job_cost) == ({"shape": 2, "scale": 50}, 0)


@pytest.mark.parametrize(("strategy", "level"), [("safety", 0.98), ("condition", 0.9)])
def test_the_required_reliability_follows_the_strategy(strategy, level):
    assert settings_of(make.asset(strategy=strategy)).reliability == level


def test_a_type_may_leave_a_parameter_to_its_assets_which_must_give_it():
    kind = make.part_type(**WEIBULL, parameters={"shape": 2})
    with pytest.raises(Refusal, match="parameters: scale: A value is required"):
        make.asset(type=kind)


def test_a_type_cannot_be_changed_so_as_to_break_an_asset():
    kind = make.part_type(**WEIBULL, parameters={"shape": 2, "scale": 9})
    make.asset("A-1", type=kind)
    kind.parameters = {"shape": 2}
    with pytest.raises(Refusal, match="Asset A-1: scale"):
        records.save_type(kind)


def test_an_asset_cannot_move_under_its_own_part():
    top = make.asset("top")
    top.parent = make.asset("low", parent=make.asset("mid", parent=top))
    with pytest.raises(Refusal, match="under itself"):
        records.save_asset(top)


def test_a_meter_reading_makes_the_parts_below_stale_and_a_wear_reading_does_not():
    machine = make.asset("M")
    part = make.asset("P", parent=machine)
    before = revision(part)
    make.reading(machine, "2026-01-01", "wear", 1)
    assert revision(part) == before
    make.reading(machine, "2026-01-01", "hours", 10)
    assert revision(part) == before + 1


def test_saving_what_has_not_changed_writes_nothing():
    asset = make.asset()
    before = revision(asset), Change.objects.count()
    records.save_asset(asset)
    assert (revision(asset), Change.objects.count()) == before


def test_the_journal_names_who_changed_what():
    asset = make.asset(name="Old")
    asset.name = "New"
    with journal.acting_as("planner"):
        records.save_asset(asset)
    change = Change.objects.latest("pk")
    assert (change.actor, change.values) == ("planner", {"name": ["Old", "New"]})


def test_an_asset_with_a_history_cannot_be_deleted():
    make.event(asset := make.asset(), "2026-01-01", "failure")
    with pytest.raises(Refusal, match="cannot be deleted"):
        records.delete(asset)


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 1e16])
def test_a_value_that_is_not_finite_is_refused(value):
    with pytest.raises(ValidationError, match="finite"):
        make.reading(make.asset(), "2026-01-01", "wear", value)


@pytest.mark.parametrize(
    "values",
    [{"code": ""}, {"reliability": 1}, {"interval": 0}, {"strategy": "hope"}, {"criticality": 2},
     {"installed": "2026-02-01", "retired": "2026-01-01"}, {"job_cost": float("inf")}],
)  # fmt: skip
def test_the_database_itself_refuses_a_bad_asset(values):
    with pytest.raises(IntegrityError), transaction.atomic():
        Asset.objects.create(**{"code": "A", "name": "A"} | values)


def test_a_lost_decimal_point_in_a_hardness_is_refused():
    with pytest.raises(Refusal, match="1557 is outside 50–700 HB"):
        make.reading(make.asset(), "2026-01-01", "hardness", 1557)
    assert not Reading.objects.exists()


def test_retiring_a_machine_retires_its_parts():
    part = make.asset("P", parent=make.asset("M", retired="2026-06-01"))
    retired = Asset.objects.filter(pk=part.pk)
    assert not retired.filter(pk__in=tree.retired_ids(make.day("2026-05-31")))
    assert retired.filter(pk__in=tree.retired_ids(make.day("2026-06-01")))


@pytest.mark.parametrize("text", ["ПІДШИПНИК", "з'єднання підшип", "(ґ)"])
def test_search_ignores_case_in_cyrillic_and_the_kind_of_apostrophe(text):
    make.asset("1", name="Підшипник З’ЄДНАННЯ (Ґ)")
    make.asset("2", name="Вал ґ")
    assert [a.code for a in Asset.objects.filter(search.matching(text, "code", "name"))] == ["1"]
