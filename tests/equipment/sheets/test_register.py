from datetime import date

import pytest

from equipment import tree
from equipment.models import Asset, Change, PartType, Reading
from equipment.sheets.loading import load_files
from tests import make


def parents():
    return dict(Asset.objects.values_list("code", "parent__code"))


def test_the_example_plant_loads(plant):
    assert parents()["BF3-SHELL"] == "BF3"
    assert PartType.objects.get(code="shell-shaft").parameters["base_stresses"] == [100, 140]
    assert Reading.objects.count() == 140


def test_the_same_files_twice_change_nothing(plant):
    before = list(Asset.objects.values()), Change.objects.count()
    report = load_files(make.PLANT_FILES)
    assert all(tally.repeated == tally.rows > 0 for tally in report.tallies)
    assert (list(Asset.objects.values()), Change.objects.count()) == before


def test_children_may_come_before_their_parents_even_in_another_file(load):
    load({"a.csv": "code,name,parent\nC,c,B\nB,b,A", "b.csv": "code,name,parent\nA,a,"})
    assert parents() == {"A": None, "B": "A", "C": "B"}


def test_every_fault_of_a_register_is_told_by_row_and_nothing_is_written(errors):
    rows = "A,a,\n,blank,\nA,again,\nB,b,Z\nC,c,D\nD,d,C\nE,e,E\nF,under a bad one,B"
    found = errors(f"code,name,parent\n{rows}", "assets.csv")
    assert [line.split(":")[0].removeprefix("assets.csv, ") for line in found] == [
        "row 3, code",
        "row 4, code",
        *(f"row {number}, parent" for number in (5, 6, 7, 8)),
    ]
    assert (Asset.objects.count(), Change.objects.count()) == (0, 0)


def test_a_cycle_through_stored_assets_is_refused(load, errors):
    load("code,name,parent\nA,a,\nB,b,A\nC,c,B")
    assert errors("code,name,parent\nA,a,C") == [
        "sheet.csv, row 2, parent: A would be under itself, through C. Break the cycle."
    ]


def test_a_parent_and_its_child_can_change_places(load):
    load("code,name,parent\nA,a,\nB,b,A")
    load("code,name,parent\nA,a,B\nB,b,")
    assert parents() == {"A": "B", "B": None}


def test_the_tree_may_be_as_deep_as_its_limit_and_no_deeper(load, errors):
    chain = "".join(f"N{n},n,N{n - 1}\n" for n in range(tree.MOST_LEVELS, 1, -1))
    load(f"code,name,parent\n{chain}N1,n,")
    assert "at most 1000 levels" in errors("code,name,parent\nleaf,n,N1000")[0]
    assert errors("code,name,parent\nroot,n,\nN1,n,root")[0].startswith("sheet.csv, row 3, parent")


def test_an_absent_column_keeps_its_value_and_an_empty_cell_clears_it(load):
    load("code,name,installed,stop_cost\nA,a,2020-01-02,500")
    report = load("code,name,stop_cost\nA,renamed,")
    values = Asset.objects.values_list("name", "installed", "stop_cost").get()
    assert (values, report.tallies[0].updated) == (("renamed", date(2020, 1, 2), None), 1)
    assert Change.objects.latest("pk").values == {
        "name": ["a", "renamed"],
        "stop_cost": [500, None],
    }


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("reliability", "98", "between 0 and 1"),
        ("job_cost", "-1", "zero or more"),
        ("severity", "2.5", "whole number"),
        ("strategy", "hope", "not one of: calendar"),
        ("life_model", "gamma", "not a life model"),
        ("needs_stop", "maybe", "neither yes nor no"),
        ("trade", "x" * 81, "at most 80"),
        ("interval", "NaN", "not a number"),
        ("interval", "#DIV/0!", "formula"),
    ],
)
def test_a_sheet_meets_the_same_checks_as_a_form(errors, column, cell, cause):
    (line,) = errors(f"code,name,{column}\nT,t,{cell}", "types.csv")
    assert line.startswith(f"types.csv, row 2, {column}: ")
    assert cause in line


def test_a_changed_type_must_still_suit_its_assets(load, errors):
    header = "code,name,life_model,life_unit,parameters\n"
    load(
        {
            "types.csv": f"{header}T,t,weibull,days,shape=2; scale=9",
            "assets.csv": "code,name,type\nA,a,T",
        }
    )
    poorer = f"{header}T,t,weibull,days,shape=2"
    assert "Asset A: scale" in errors(poorer, "types.csv")[0]
    load({"types.csv": poorer, "assets.csv": "code,name,parameters\nA,a,scale=7"})
    assert Asset.objects.get().parameters == {"scale": 7}


def test_a_changed_type_makes_only_its_assets_stale(load):
    typed, other = make.asset("A", type=make.part_type("T")), make.asset("B")
    before = dict(Asset.objects.values_list("pk", "revision"))
    load("code,name,duty\nT,t,0.5", "types.csv")
    after = dict(Asset.objects.values_list("pk", "revision"))
    assert (after[typed.pk] > before[typed.pk], after[other.pk]) == (True, before[other.pk])


def test_an_external_id_belongs_to_one_asset(errors):
    make.asset("A", external_id="7")
    assert "belongs to A" in errors("code,name,external_id\nB,b,7", "assets.csv")[0]


def test_skipping_a_bad_row_skips_and_tells_all_that_hangs_on_it(load):
    files = {
        "assets.csv": "code,name,parent,stop_cost\nA,a,,lots\nB,b,A,\nC,c,B,\nD,d,,",
        "events.csv": "asset,date,kind\nC,2026-01-01,repair\nD,2026-01-01,repair",
    }
    report = load(files, skip_bad_rows=True)
    assert [(t.loaded, t.refused) for t in report.tallies] == [(1, 3), (1, 1)]
    assert [error.row for error in report.ordered_errors()] == [2, 3, 4, 2]


def test_a_dry_run_counts_and_writes_nothing(load):
    files = {"assets.csv": "code,name\nA,a", "events.csv": "asset,date,kind\nA,2026-01-01,repair"}
    assert [tally.loaded for tally in load(files, dry_run=True).tallies] == [1, 1]
    assert (Asset.objects.count(), Change.objects.count()) == (0, 0)


def test_erp_codes_stay_as_they_are(load):
    codes = ["000000000010004711", "1000-ДП.3/01", "12.0", "1E5", "0" * 39 + "1"]
    load("code;name\n" + "".join(f"{code};x\n" for code in codes), "assets.csv")
    assert list(Asset.objects.order_by("pk").values_list("code", flat=True)) == codes
