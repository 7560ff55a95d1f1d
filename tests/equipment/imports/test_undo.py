import pytest

from equipment import records
from equipment.imports.importing import load_and_keep
from equipment.imports.models import Import
from equipment.imports.undoing import undo
from equipment.models import Asset, Change, Reading
from equipment.phrases import Refusal
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from maintenance.plans.making import make_plan
from reliability.studies.models import CoolerMap
from tests import make


@pytest.fixture
def load(db, tmp_path):
    """load(assets="code,name...") returns the import's id."""

    def run(**sheets):
        for name, text in sheets.items():
            (tmp_path / f"{name}.csv").write_text(text)
        load_and_keep([tmp_path / f"{name}.csv" for name in sheets], Options())
        return Import.objects.latest("pk").pk

    return run


def stored():
    return {name: exporting.records(kind) for name, kind in KINDS.items()}


def test_undo_removes_a_whole_plant_with_its_assessments_and_draft_plan(db, tasks_run):
    with tasks_run():
        load_and_keep(make.PLANT_FILES, Options())
    make_plan(as_of=make.PLANT_DAY, horizon_days=30)
    undo(Import.objects.get().pk)
    assert not any(stored().values())
    deleted = Change.objects.filter(model="equipment.reading", action="deleted")
    assert sum(len(change.ids) for change in deleted) == 140


def test_undo_restores_what_was_changed(load):
    pump = make.asset("P", installed="2020-01-01", parameters={"a": 1})
    make.reading(pump, "2026-01-01", "wear", 1, time="08:00", external_id="M")
    make.stop(pump, "2026-01-01", "2026-01-02", renews=[pump], external_id="S")
    before = stored()
    pk = load(
        types="code,name\nT,t",
        assets="code,name,parent,type,installed,parameters\nP,p,N,T,,a=2\nN,n,,,,",
        readings="asset,date,time,quantity,value,external_id\nN,2026-02-02,,wear,2,M",
        stops="asset,start,end,kind,renews,external_id\nP,2026-03-01,2026-03-02,planned,N,S",
    )
    revision = Asset.objects.get(code="P").revision
    undo(pk)
    assert stored() == before
    assert Asset.objects.get().revision > revision


@pytest.mark.parametrize(
    "later",
    [
        lambda asset: make.event(asset, "2026-01-01", "repair"),
        lambda asset: make.asset("child", parent=asset),
        lambda asset: make.stop(make.asset("B"), "2026-01-01", "2026-01-01", renews=[asset]),
        lambda asset: records.write(CoolerMap(asset=asset, marked=make.PLANT_DAY)),
    ],
    ids=["an event", "a child", "a stop that renews it", "a study"],
)
def test_undo_is_refused_whole_when_later_work_depends_on_it(load, later):
    pk = load(assets="code,name\nA,a", readings="asset,date,quantity,value\nA,2026-01-01,wear,1")
    later(Asset.objects.get())
    with pytest.raises(Refusal, match="“A a” is in use by later work"):
        undo(pk)
    assert Reading.objects.count() == 1


@pytest.mark.parametrize("existed", [False, True])
def test_undo_does_not_lose_a_later_edit(load, existed):
    if existed:
        make.asset("A")
    pk = load(assets="code,name\nA,a")
    asset = Asset.objects.get()
    asset.name = "edited"
    records.save_asset(asset)
    with pytest.raises(Refusal, match="has been changed since, in name"):
        undo(pk)


def test_an_empty_stock_goes_with_its_type_but_a_counted_one_holds_it(load):
    first, second = load(types="code,name\nT,t"), load(types="code,name\nU,u")
    load(stock="type,quantity\nT,0\nU,3")
    undo(first)
    assert [line["type"] for line in stored()["stock"]] == ["U"]
    with pytest.raises(Refusal, match="in use by later work"):
        undo(second)


def test_imports_are_undone_newest_first(load):
    first, second = load(assets="code,name\nA,a"), load(assets="code,name\nA,b")
    undo(second)
    undo(first)
    assert not Asset.objects.exists()
    with pytest.raises(Refusal, match="Only a loaded import"):
        undo(first)


def test_undo_does_not_close_a_cycle(load):
    load(assets="code,name,parent\nA,a,\nB,b,A")
    pk = load(assets="code,name,parent\nB,b,")
    load(assets="code,name,parent\nA,a,B")
    with pytest.raises(Refusal, match="under itself"):
        undo(pk)


def test_undo_does_not_restore_a_parent_that_is_gone(load):
    load(assets="code,name,parent\nA,a,\nB,b,A")
    pk = load(assets="code,name,parent\nB,b,")
    records.delete(Asset.objects.get(code="A"))
    with pytest.raises(Refusal, match="no longer fit"):
        undo(pk)


def test_a_flag_on_a_reading_does_not_prevent_an_undo(load, tasks_run):
    make.asset("A", life_unit="hours", interval=1000, installed=make.days_ago(30))
    rows = f"A,{make.days_ago(3)},hours,1\nA,{make.days_ago(2)},hours,500"
    with tasks_run():
        loaded = load(readings=f"asset,date,quantity,value\n{rows}")
    assert Reading.objects.get(value=500).flag
    undo(loaded)
    assert not Reading.objects.exists()
