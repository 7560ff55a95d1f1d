"""Files as people and programs really save them give what a clean one gives."""

import csv
import io
from datetime import date, time

import pytest

from equipment.models import Asset, Event, PartType, Reading
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from tests import make

CLEAN = {
    "types": "code,name,life_unit,strategy,interval,job_cost,needs_stop\n"
    "T,Ґанок п'ятий,years,calendar,2.5,1234.5,yes",
    "assets": "code,name,parent,type,installed\n007,Їжак є,,T,2026-05-02",
    "readings": "asset,date,quantity,value,point\n007,2026-05-02,wear,1234.5,вхідний край",
    "events": "asset,date,kind,cost,note\n007,2026-05-02,failure,1234.5,Тріщина у валу",
    "stops": "asset,start,end,kind,name\n007,2026-05-02,2026-05-02,planned,Ремонт печі",
}
UKRAINIAN = {
    "Типи": "Код;Назва;Одиниця ресурсу;Стратегія;Інтервал;Вартість роботи, грн;Потребує зупинки\n"
    "T;Ґанок п'ятий;роки;За календарем;2,5;1\u00a0234,50;так",
    "Обладнання": "Код;Назва;Входить до;Тип;Дата встановлення\n007;Їжак є;;T;02.05.2026",
    "Заміри 2026": "Обладнання;Дата;Величина;Значення;Точка\n"
    "007;02.05.2026;Знос;1 234,5;вхідний край",
    "Книга1": "Обладнання;Дата;Вид;Вартість;Примітка\n007;02.05.2026;Відмова;1234,5;Тріщина у валу",
    "Зупинки": "Обладнання;Початок;Кінець;Вид;Назва\n007;02.05.26;02.05.26;Планова;Ремонт печі",
}


def separated(text, separator, **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **dialect).writerows(csv.reader(text.splitlines()))
    return out.getvalue()


FORMS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: separated(text, "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows-1251": lambda text: text.encode("cp1251"),
    "old line ends": lambda text: text.replace("\n", "\r"),
    "all quoted": lambda text: separated(text, ";", quoting=csv.QUOTE_ALL),
    "a line for Excel": lambda text: "sep=|\n" + separated(text, "|"),
    "padded": lambda text: text.replace(",", " , "),
    "trailing separators": lambda text: text.replace("\n", ",\n") + ",\n,,,\n",
    "titled": lambda text: f"Звіт цеху, травень\nDate:,2026-05-02\n\n{text}\n\nСклав: Іваненко",
    "totalled": lambda text: f"{text}\nTotal,,,1234.5",
    "shouting": lambda text: (
        text.split("\n")[0].upper().replace("_", " ") + text[text.index("\n") :]
    ),
}


def stored():
    return {name: exporting.records(KINDS[name]) for name in CLEAN}


@pytest.fixture
def clean(load):
    load({f"{name}.csv": text for name, text in CLEAN.items()})
    return stored()


@pytest.mark.parametrize("form", FORMS)
def test_every_kind_in_an_untidy_form_repeats_the_clean_one(load, clean, form):
    report = load({f"{n}.csv": FORMS[form](text) for n, text in enumerate(CLEAN.values())})
    assert [(t.kind, t.repeated, t.rows) for t in report.tallies] == [(k, 1, 1) for k in CLEAN]
    assert not [notice for notice in report.notices if "not known" in str(notice)]


def test_ukrainian_excel_gives_what_a_clean_file_gives(load, clean):
    report = load({f"{name}.csv": text.encode("cp1251") for name, text in UKRAINIAN.items()})
    assert [(t.kind, t.repeated, t.rows) for t in report.tallies] == [(k, 1, 1) for k in CLEAN]
    assert not [notice for notice in report.notices if "not known" in str(notice)]


def test_western_accents_show_windows_1252(load):
    load("code,name\nA,Ölkühler 5 m³ Größe".encode("cp1252"), "assets.csv")
    assert Asset.objects.get().name == "Ölkühler 5 m³ Größe"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("№ 5", "cp1251"), ("迭但翠飞迭", "gbk"), ("Насос подачи", "koi8-r"), ("Łożysko", "cp1250")],
)
def test_a_code_page_that_the_text_does_not_show_is_asked_for(load, errors, name, encoding):
    sheet = f"code,name\nA,{name}".encode(encoding)
    assert "--encoding" in errors(sheet, "assets.csv")[0]
    load(sheet, "assets.csv", encoding=encoding)
    assert Asset.objects.get().name == name


def test_a_stray_byte_in_utf8_is_found_by_line(errors):
    assert "Line 3" in errors("code,name\nA,Насос\n".encode() + b"B,caf\xe9", "assets.csv")[0]


def test_an_erp_list_of_equipment_loads(load):
    header = "|Equipment |Description|Functional Loc.|Description|Start-up date|"
    lines = ["02.05.2026  Dynamic List Display  1", "-" * 60, header, "|" + "-" * 58 + "|"]
    lines += ['|0010004711|Pump 2" "A"|BF-01|Furnace|00000000|', "-" * 60, "02.05.2026  Page  2"]
    lines += [header, "|BF-01|Furnace|||02.05.2026|", "-" * 60, "2 records selected"]
    load("\r\n".join(lines), "export.txt")
    assert set(Asset.objects.values_list("code", "name", "parent__code", "installed")) == {
        ("0010004711", 'Pump 2" "A"', "BF-01", None),
        ("BF-01", "Furnace", None, date(2026, 5, 2)),
    }


def test_an_erp_list_of_orders_loads(load, pump):
    header = "\tOrder\tFunctional Loc.\tEquipment\tBas. start date\tOrder Type\tTotal act.costs"
    rows = "\t4000123\tBF\tP1\t02.05.2026\tPM01\t1.234,56-\n\t*\t\t\t\t\t1.234,56-"
    load(f"List of orders\n\n{header}\n\n{rows}", "export.xls", values={"kind": {"pm01": "repair"}})
    found = Event.objects.values_list("external_id", "kind", "cost").get()
    assert found == ("4000123", "repair", -1234.56)


def test_an_erp_list_of_measurements_loads(load, pump):
    header = "Equipment|Measuring point|Date|Time|Characteristic|Reading|Unit"
    load(f"{header}\nP1|0042|20260502|24:00:00|OPERATING_HOURS|12.345,6|H")
    found = Reading.objects.values_list("point", "date", "time", "quantity", "value").get()
    assert found == ("0042", date(2026, 5, 2), time(23, 59, 59), "hours", 12345.6)


def column_of(cells, separator, name="value"):
    rows = [{"date": "2026-01-05", "value": "1"} | {name: cell} for cell in cells]
    lines = [["P1", row["date"], "load", f'"{row["value"]}"'] for row in rows]
    return "\n".join(map(separator.join, [["asset", "date", "quantity", "value"], *lines]))


def values(name="value"):
    return list(Reading.objects.order_by("pk").values_list(name, flat=True))


@pytest.mark.parametrize(
    ("cells", "separator", "first"),
    [
        (["1.234", "73.151"], ",", 1.234),
        (["1,234"], ";", 1.234),
        (["1.234", "0.5"], ";", 1.234),
        (["1.234", "2.345,6"], ";", 1234),
        (["1,234", "2.5"], ",", 1234),
    ],
)
def test_the_sheet_settles_a_two_way_number(load, pump, cells, separator, first):
    load(column_of(cells, separator))
    assert values()[0] == first


@pytest.mark.parametrize(
    ("cells", "separator"),
    [
        (["1.234", "7"], ";"),
        (["1.234"], "\t"),
        (["1,234"], ","),
        (["1.234", "1,5", "2.5"], ";"),
        (["1.234", "1,5", "2345"], ";"),
    ],
)
def test_a_number_that_stays_two_way_draws_a_question(errors, pump, cells, separator):
    (line,) = errors(column_of(cells, separator), skip_bad_rows=True)
    assert line.startswith("sheet.csv, row 2, value")
    assert "--decimal" in line


def test_a_chosen_decimal_mark_is_kept_to(load, errors, pump):
    assert "not a number" in errors(column_of(["2.5"], ";"), decimal="comma")[0]
    load(column_of(["1.234"], ";"), decimal="comma")
    assert values() == [1234]


@pytest.mark.parametrize(("other", "first"), [("31/01/2026", (2, 1)), ("1/31/2026", (1, 2))])
def test_one_date_settles_the_order_of_its_column(load, pump, other, first):
    load(column_of(["01/02/2026", other], ",", "date"))
    assert values("date")[0] == date(2026, *first)


@pytest.mark.parametrize("cells", [["01/02/2026", "03/04/2026"], ["31/01/2026", "01/31/2026"]])
def test_dates_that_could_be_either_way_round_draw_a_question(errors, pump, cells):
    (line,) = errors(column_of(cells, ",", "date"))
    assert "--dates dmy" in line


def test_the_order_of_dates_can_be_chosen(load, pump):
    load(column_of(["01/02/2026"], ",", "date"), dates="mdy")
    assert values("date") == [date(2026, 1, 2)]


def test_lengths_go_to_millimetres(load, pump):
    rows = "".join(f"P1,2026-01-05,wear,{cells}\n" for cells in ("350,µm", "0.1,in", "2,ММ", "3,"))
    load(f"asset,date,quantity,value,unit\n{rows}")
    assert values() == [0.35, 2.54, 2, 3]


@pytest.mark.parametrize("header", ["value (µm)", '"value, мкм"', "value_um", "value\n,,,[µm]"])
def test_a_unit_in_or_under_the_header_counts(load, pump, header):
    load(f"asset,date,quantity,{header}\nP1,2026-01-05,wear,350")
    assert values() == [0.35]


@pytest.mark.parametrize("cells", ["wear,5,%", "hardness,55,HRC", "hours,90,min", "load,1,t"])
def test_a_unit_that_cannot_be_converted_is_refused(errors, pump, cells):
    sheet = f"asset,date,quantity,value,unit\nP1,2026-01-05,load,1,kg\nP1,2026-01-05,{cells}"
    assert errors(sheet)[0].startswith("sheet.csv, row 3, unit")


def test_a_cost_in_thousands_is_not_taken_for_a_cost(errors, pump):
    assert "“cost”" in errors("asset;date;kind;cost (тис. грн)\nP1;2026-01-05;repair;5")[0]


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        (
            "asset;quantity;02.05.2026;03.05.2026;04.05.2026\nP1;wear;0,1;;0,3",
            [(2, "wear", "", 0.1), (4, "wear", "", 0.3)],
        ),
        (
            "asset,date,quantity,inlet,outlet (µm),by\nP1,2026-05-02,wear,0.1,200,Ivan",
            [(2, "wear", "inlet", 0.1), (2, "wear", "outlet", 0.2)],
        ),
        (
            "asset;date;Знос, мкм;hours\nP1;2026-05-02;100;7",
            [(2, "wear", "", 0.1), (2, "hours", "", 7)],
        ),
    ],
    ids=["by date", "by point", "by quantity"],
)
def test_readings_may_come_wide(load, pump, sheet, expected):
    load(sheet)
    found = Reading.objects.order_by("pk").values_list("date__day", "quantity", "point", "value")
    assert list(found) == expected


def test_an_error_in_wide_readings_names_its_own_column(errors, pump):
    (line,) = errors(
        "asset,date,A,B\nP1,2026-05-02,1,2\nP1,2026-05-03,1,x", defaults={"quantity": "wear"}
    )
    assert line.startswith("sheet.csv, row 3, B: “x” is not a number")


def test_an_unknown_column_is_told(load):
    report = load("code,name,colour\nA,a,red", "assets.csv")
    assert str(report.notices[0]).endswith("were not loaded: colour.")


@pytest.mark.parametrize("header", ["instaled", "parnet", "stop costs", "name,code"])
def test_a_misspelt_or_doubled_column_is_not_dropped(errors, header):
    assert "--column" in errors(f"code,name,{header}\nA,a,", "assets.csv")[0]


def test_a_doubtful_column_can_be_mapped_or_left_out(load):
    sheet = "code,name,instaled,parnet\nA,a,2026-05-02,x"
    load(sheet, "assets.csv", columns={"Instaled": "installed", "parnet": ""})
    assert Asset.objects.get().installed == date(2026, 5, 2)


def test_a_mapping_of_a_header_that_is_not_there_is_refused(errors):
    assert "“Built”" in errors("code,name\nA,a", "assets.csv", columns={"Built": "installed"})[0]


def test_a_misspelt_quantity_is_pointed_out(load, pump):
    report = load("asset,date,quantity,value\nP1,2026-01-05,thicknes,1")
    assert "Did you mean “thickness”?" in str(report.notices[0])


def test_columns_are_joined_and_values_mapped(load):
    make.asset("2-M")
    columns = {"Shop": "asset", "Unit": "asset", "When": "date", "What": "kind"}
    sheet = "Shop,Unit,When,What\n" + "".join(f"2,M,2026-01-05,{w}\n" for w in ("X", "Y", "crack"))
    load(sheet, columns=columns, values={"kind": {"X": "failure", "*": "repair"}})
    assert [event.kind for event in Event.objects.order_by("pk")] == ["failure", "repair", "crack"]


def test_an_unquoted_decimal_comma_is_not_read_as_two_cells(errors, pump):
    sheet = "asset,date,quantity,value,point\nP1,2026-01-05,wear,1,\nP1,2026-01-06,wear,1,5,"
    assert errors(sheet)[0].startswith("sheet.csv, row 3: The row has more cells")


def test_a_quote_left_open_does_not_swallow_rows(errors):
    assert "Row 2 has a quotation" in errors('code,name\nA,"a\nB,b\nC,"c"', "assets.csv")[0]


def test_a_last_row_cut_short_is_no_footer(errors, pump):
    assert "row 3, date" in errors("asset,date,kind\nP1,2026-01-05,repair\nP1")[0]


def test_a_sheet_of_unclear_kind_draws_a_question(load, errors):
    assert "kind: types, assets. [--kind]" in errors("code,name\nA,a")[0]
    load("code,name\nA,a", kind="types")
    assert PartType.objects.get().code == "A"


@pytest.mark.parametrize(
    "content", [b"", b"\n\n", b"%PDF-1.7", b"<html>", bytes(range(256)), b"PK\x03\x04 cut short"]
)
def test_what_is_no_table_is_refused(errors, content):
    assert errors(content, "assets.xlsx")[0].startswith("assets.xlsx: ")
