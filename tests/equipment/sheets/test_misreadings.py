"""Files that could be loaded with a wrong value, or with a row too few or too many."""

import json
from datetime import date, time

import pytest

from equipment.models import Asset, Event, PartType, Reading
from equipment.sheets import parameters

HEADER = "asset;date;quantity;value"


def readings(*names):
    return list(Reading.objects.order_by("pk").values_list(*names or ("quantity", "value")))


@pytest.mark.parametrize(
    "sheet",
    [
        "asset,date,quantity,value\nP1,2026-05-02,hours,1.234\nP1,2026-05-01,hours,980",
        "asset,date,quantity,value (µm)\nP1,2026-05-02,wear,1.234",
        "asset,date,kind,cost\nP1,2026-05-02,repair,1.234",
        f"{HEADER}\nP1;2026-05-02;Напрацювання;1,234",
        f"{HEADER}\nP1;2026-05-02;wear;1.234\nP1;2026-05-01;wear;0,5",
    ],
)
def test_a_number_that_may_well_be_read_either_way_draws_a_question(errors, pump, sheet):
    (line,) = errors(sheet)
    assert line.endswith("Choose the decimal mark. [--decimal point or --decimal comma]")


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        ("wear,1.234", 1.234),
        ("wear,1.234\nP1,2026-05-02,hours,800", 1.234),
        ("hours,912.125\nP1,2026-05-09,hours,1040", 912.125),
    ],
)
def test_ordinary_decimals_between_commas_load(load, pump, rows, first):
    load(f"asset,date,quantity,value\nP1,2026-05-02,{rows}")
    assert readings("value")[0] == (first,)


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HEADER};Measured in\nP1;02.05.2026;wear;350;µm",
        f"{HEADER}\nP1;02.05.2026;Знос, мкм;350",
        "asset;date;wear cm\nP1;02.05.2026;0,035",
    ],
)
def test_a_unit_counts_wherever_it_stands(load, pump, sheet):
    load(sheet)
    assert readings() == [("wear", 0.35)]


def test_row_numbers_and_means_are_no_points(load, pump):
    load("№ з/п;asset;date;quantity;A;B;Середнє\n1;P1;02.05.2026;wear;2;4;3")
    assert readings("point", "value") == [("A", 2), ("B", 4)]


def test_a_column_under_an_impossible_date_is_not_dropped(errors, pump):
    (line,) = errors("asset,quantity,2026-05-31,2026-06-31\nP1,wear,1,2")
    assert "“2026-06-31” is not a date" in line


@pytest.mark.parametrize(
    "footer",
    ["Всього записів;1;", "Total;1 row;", "Exported by;ivan;", "Начальник цеху;;Іваненко", "\x1a"],
)
def test_a_footer_is_no_asset(load, footer):
    load(f"Код;Назва;Батьківський вузол\n1;2;3\n007;Насос;-\n{footer}", "Обладнання.csv")
    assert list(Asset.objects.values_list("code", "parent")) == [("007", None)]


def test_a_last_row_without_its_code_is_no_footer(errors):
    assert "row 3, code" in errors("code,name\nA,a\n,Main pump", "assets.csv")[0]


def test_a_share_may_be_in_per_cent(load):
    load("code;name;reliability\nT;t;97,5 %", "Типи обладнання.csv")
    assert PartType.objects.get().reliability == 0.975


@pytest.mark.parametrize("cell", ["20260502143000", "Saturday, May 2, 2026 2:30 PM"])
def test_timestamps_and_weekdays_are_read(load, pump, cell):
    load(f"{HEADER}\nP1;{cell};wear;1")
    assert readings("date", "time") == [(date(2026, 5, 2), time(14, 30))]


@pytest.mark.parametrize("points", [("Точка 1", "Точка 2"), ("top in", "top out")])
def test_a_points_name_is_neither_a_slip_nor_a_unit(load, pump, points):
    load(f"asset;date;quantity;{';'.join(points)}\nP1;02.05.2026;wear;2;4")
    assert readings("point", "value") == [(points[0], 2), (points[1], 4)]


def test_an_erp_total_with_its_currency_is_no_event(load, pump):
    header = "| |Equipment|Date|Kind|Duration|Cost|Crcy|"
    load(f"{header}\n| |P1|02.05.2026|repair|1:30|1.234,56|UAH|\n|*| | | | |1.234,56|UAH|")
    assert Event.objects.values_list("hours", "cost").get() == (1.5, 1234.56)


@pytest.mark.parametrize("cell", ["020526", "100526"])
def test_a_date_of_six_digits_is_no_serial(errors, pump, cell):
    assert f"“{cell}” is not a date" in errors(f"{HEADER}\nP1;{cell};wear;1")[0]


def test_a_machine_of_65_is_from_the_last_century(load):
    load("code;name;installed;retired\nA;a;01.05.65;01.05.49", "assets.csv")
    days = Asset.objects.values_list("installed", "retired").get()
    assert days == (date(1965, 5, 1), date(2049, 5, 1))


@pytest.mark.parametrize("cells", ['"shape=2,5; scale=6.000";1', '"shape=2; scale=6.000";1,5'])
def test_a_parameter_with_a_point_among_decimal_commas_is_not_guessed(errors, cells):
    (line,) = errors(f"code;name;parameters;job_cost\nT;t;{cells}", "types.csv")
    assert line.endswith("Write it as 6.0000 or 6000.")


def test_a_comma_between_parameters_is_no_decimal_comma():
    assert parameters.parse("scale=2, shape=1.234") == {"scale": 2, "shape": 1.234}


def test_parameters_keep_their_points_in_a_sheet_saved_with_decimal_commas(load):
    load('code;name;parameters;job_cost\nT;t;"shape=1.234; scale=73.218";1,5', "types.csv")
    assert PartType.objects.get().parameters == {"shape": 1.234, "scale": 73.218}


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HEADER} %\nP1;02.05.2026;wear;35",
        f"{HEADER};unit\nP1;02.05.2026;wear;35;‰",
        f"{HEADER};unit\nP1;01.05.2026;wear;30;µm\nP1;02.05.2026;wear;35;-//-",
        "asset;date;quantity;A %;B %\nP1;02.05.2026;wear;35;",
    ],
)
def test_a_sign_for_a_unit_is_not_taken_for_millimetres(errors, pump, sheet):
    (line,) = errors(sheet)
    assert "is not a unit of wear" in line


def test_a_point_may_be_named_by_a_share_of_the_height(load, pump):
    load("asset;date;quantity;25%;50 %\nP1;02.05.2026;wear;2;4")
    assert readings("point", "value") == [("25%", 2), ("50 %", 4)]


@pytest.mark.parametrize(
    ("sheet", "title", "name"),
    [
        ("code;name;{}\nT;t;80", "duty, %", "duty"),
        ("code;name;{}\nT;t;6", "Lead time (weeks)", "lead_days"),
        ("asset;date;kind;{}\nP1;02.05.2026;repair;90", "Вартість, тис. грн", "cost"),
        ("asset;date;kind;{}\nP1;02.05.2026;downtime;90", "Простій, хв", "hours"),
    ],
)
def test_a_column_in_another_unit_is_refused_even_when_mapped(errors, pump, sheet, title, name):
    file = "types.csv" if sheet.startswith("code") else "events.csv"
    assert f"Is this the column “{name}”?" in errors(sheet.format(title), file)[0]
    assert "cannot be in" in errors(sheet.format(title), file, columns={title: name})[0]


def test_a_bracket_that_changes_no_number_is_no_obstacle(load):
    sheet = "code;name;Price (actual);reliability, %\nT;t;5;90%"
    load(sheet, "types.csv", columns={"Price (actual)": "job_cost"})
    assert PartType.objects.values_list("job_cost", "reliability").get() == (5, 0.9)


def test_a_duration_in_minutes_is_not_taken_for_hours(errors, load, pump):
    sheet = "asset;date;kind;Duration;Unit\nP1;02.05.2026;downtime;2;H"
    (line,) = errors(f"{sheet}\nP1;03.05.2026;downtime;90;MIN")
    assert "“MIN” seems to be the unit" in line
    load(sheet)
    assert Event.objects.get().hours == 2


def test_a_unit_above_the_header_draws_a_question(errors, load, pump):
    sheet = ";;;Знос, мкм;\nasset;date;quantity;A;B\nP1;02.05.2026;wear;350;360"
    assert "“Знос, мкм” above the header names a unit" in errors(sheet)[0]
    load(sheet, defaults={"unit": "мкм"})
    assert readings("value") == [(0.35,), (0.36,)]


@pytest.mark.parametrize(("header", "defaults"), [(" (µm)", {}), ("", {"unit": "µm"})])
def test_a_rows_own_unit_comes_before_the_sheets(load, pump, header, defaults):
    rows = "P1;01.05.2026;wear;350\nP1;02.05.2026;wear, mm;0,4"
    load(f"{HEADER}{header}\n{rows}", defaults=defaults)
    assert readings() == [("wear", 0.35), ("wear", 0.4)]


def test_a_key_that_one_json_record_leaves_out_keeps_its_value(load):
    load("code,name,parent,stop_cost\nM,M,,\nA,A,M,5\nB,B,M,6\nC,C,M,7")
    records = [
        {"code": "A", "name": "Renamed"},
        {"code": "B", "name": "B", "stop_cost": None, "parent": None},
        {"code": "C", "name": "C", "stop_cost": 8},
        {"code": "D", "name": "New"},
    ]
    load(json.dumps(records), "assets.json")
    stored = Asset.objects.exclude(code="M").order_by("code")
    assert list(stored.values_list("name", "parent__code", "stop_cost")) == [
        ("Renamed", "M", 5),
        ("B", None, None),
        ("C", "M", 8),
        ("New", None, None),
    ]


@pytest.mark.parametrize(("unit", "told"), [("EUR", True), ("$", True), ("грн", False)])
def test_costs_in_another_currency_than_the_sites_are_pointed_out(load, pump, unit, told):
    report = load(f"asset;date;kind;cost ({unit})\nP1;02.05.2026;repair;90")
    assert any("this site counts in UAH" in str(notice) for notice in report.notices) == told
    assert Event.objects.get().cost == 90
