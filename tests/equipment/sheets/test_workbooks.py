import io
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from equipment.models import Asset, Reading
from equipment.sheets import limits

DAY = date(2026, 5, 2)
FAILED, PADDED = "#DIV/0!", object()
_CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx(sheets, change=lambda page: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for y, row in enumerate(rows, start=1):
            for x, value in enumerate(row, start=1):
                cell = page.cell(y, x, 7 if value is PADDED else value)
                if value is PADDED:
                    cell.number_format = "000"
    change(page)
    return saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        page = book.add_sheet(name)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                form = "000" if value is PADDED else "dd.mm.yyyy" if value is DAY else "General"
                if value is FAILED:
                    page.row(y).set_cell_error(x, FAILED)
                else:
                    page.write(y, x, 7 if value is PADDED else value, xlwt.easyxf("", form))
    return saved(book)


def ods_cell(value):
    if value is DAY:
        return table.TableCell(valuetype="date", datevalue=str(DAY))
    if isinstance(value, str) and value is not FAILED:
        cell = table.TableCell(valuetype="string")
    else:
        cell = table.TableCell(valuetype="float", value={PADDED: 7, FAILED: 0}.get(value, value))
    if value is FAILED:
        cell.setAttrNS(_CALC, "value-type", "error")
    cell.addElement(text.P(text="007" if value is PADDED else str(value)))
    return cell


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(page := table.Table(name=name))
        for row in rows:
            page.addElement(line := table.TableRow())
            for value in row or [""]:
                line.addElement(ods_cell(value))
    return saved(book)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_workbook_loads_its_sheets_in_order_and_keeps_codes(load, write):
    sheets = {
        "Cover": [["Plant data"], ["Version", 3]],
        "Вимірювання": [["asset", "date", "quantity", "value"], [12, DAY, "wear", 1.234]],
        "Sheet3": [["Register"], [], ["code", "name", "parent"], [12, "a", "007"], [PADDED, "b"]],
    }
    report = load(write(sheets), f"plant.{write.__name__}")
    found = Reading.objects.values_list("asset__code", "asset__parent__code", "date", "value")
    assert list(found) == [("12", "007", DAY, 1.234)]
    assert [notice.place for notice in report.notices] == [f"plant.{write.__name__}, Cover"]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_failed_formula_is_not_an_empty_cell(errors, write):
    (line,) = errors(
        write({"assets": [[], ["code", "name", "stop_cost"], ["A", "a", FAILED]]}), "p"
    )
    assert line.startswith("p, assets, row 3, stop_cost: The cell holds #DIV/0!")


def test_a_formula_never_calculated_and_a_code_turned_date_are_refused(errors):
    found = errors(
        xlsx({"assets": [["code", "name", "stop_cost"], ["A", "a", "=1+1"], [DAY, "b"]]})
    )
    assert "holds =1+1" in found[0]
    assert "turned this code into the date" in found[1]


def test_a_merged_label_belongs_to_each_of_its_rows(load, pump):
    rows = [["asset", "quantity", DAY], ["P1", "wear", 1], [None, "hours", 2]]
    load(xlsx({"Sheet1": rows}, lambda page: page.merge_cells("A2:A3")), "wide.xlsx")
    assert set(pump.readings.values_list("date", "value")) == {(DAY, 1), (DAY, 2)}


@pytest.mark.parametrize("far", ["XFD1048576", "XFD3", "CA1000000"])
def test_one_far_cell_is_refused(errors, far):
    book = xlsx({"assets": [["code", "name"], ["A", "a"]]}, lambda page: page.__setitem__(far, 1))
    assert "than the limit" in errors(book, "far.xlsx")[0]
    assert not Asset.objects.exists()


def test_a_workbook_that_claims_to_unpack_past_the_limit_is_refused(errors):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "x")
        archive.infolist()[0].file_size = limits.MOST_UNPACKED_BYTES + 1
    assert "Unpacked" in errors(content.getvalue(), "bomb.xlsx")[0]


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_ROWS", "MOST_COLUMNS", "MOST_CELLS"])
def test_a_text_file_past_a_limit_is_refused(errors, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    assert "than the limit" in errors("code,name,parent\nA,a,\nB,b,\nC,c,\n", "assets.csv")[0]
