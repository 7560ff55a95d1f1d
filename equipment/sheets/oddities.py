"""The cells that the workbook parser would misread. Free of Django.

It gives a failed formula as an empty cell or a zero, and a code shown as 00123 as the number 123.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from equipment.sheets.cells import Cell, ErrorCell

Mend = Callable[[Cell], Cell]
Oddity = tuple[str, int, int, Mend]
"""A sheet's name, a row and a column from zero, and what makes that cell right."""

_ZEROS = re.compile("0{2,40}")
_SUSPECT_XLSX = rb"""t=["']e["']|[<:]f[ >]"""
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def find(path: Path) -> Iterator[Oddity]:
    with path.open("rb") as content:
        if content.read(2) != b"PK":
            yield from _in_xls(path)
            return
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" in archive.namelist():
            yield from _in_xlsx(archive)
        elif "content.xml" in archive.namelist():
            yield from _in_ods(archive)


def _error(shown: str) -> Mend:
    return lambda _: ErrorCell(shown)


def _padded(width: int) -> Mend:
    def pad(cell: Cell) -> Cell:
        whole = isinstance(cell, int | float) and 0 <= cell < 1e15 and cell == int(cell)
        return f"{cell:0{width}.0f}" if whole else cell

    return pad


def _in_xls(path: Path) -> Iterator[Oddity]:
    import xlrd

    book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = [getattr(book.format_map.get(s.format_key), "format_str", "") for s in book.xf_list]
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    shown = xlrd.error_text_from_code.get(cell.value, "#N/A")
                    yield sheet.name, row, column, _error(shown)
                elif cell.value != "" and _ZEROS.fullmatch(zeros := formats[cell.xf_index] or ""):
                    yield sheet.name, row, column, _padded(len(zeros))


def _in_xlsx(archive: zipfile.ZipFile) -> Iterator[Oddity]:
    widths = _padding_styles(archive)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next(targets[v] for key, v in sheet.items() if key.endswith("}id"))
        member = target[1:] if target.startswith("/") else f"xl/{target}"
        if widths or _holds(archive.open(member), _SUSPECT_XLSX):
            for row, column, cell in _xlsx_cells(archive.open(member)):
                if mend := _xlsx_mend(cell, widths):
                    yield sheet.get("name", ""), row, column, mend


def _xlsx_mend(cell: Any, widths: dict[str, int]) -> Mend | None:
    value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
    if cell.get("t") == "e":
        return _error(value or "#N/A")
    if formula is not None and not value and cell.get("t") not in ("str", "inlineStr"):
        return _error(f"={formula}")
    return _padded(widths[cell.get("s")]) if value and cell.get("s") in widths else None


def _xlsx_cells(content: IO[bytes]) -> Iterator[tuple[int, int, Any]]:
    row = 0
    for _, element in ElementTree.iterparse(content):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")[::-1]
                place = sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters))
                column = place or column + 1
                yield row - 1, column - 1, cell
            element.clear()


def _padding_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): len(code) for index, code in enumerate(used) if _ZEROS.fullmatch(code)}


def _in_ods(archive: zipfile.ZipFile) -> Iterator[Oddity]:
    if not _holds(archive.open("content.xml"), rb'value-type="error"|:p>0[0-9]'):
        return
    name, row = "", 0
    for event, element in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        if (event, element.tag) == ("start", f"{_ODS_TABLE}table"):
            name, row = element.get(f"{_ODS_TABLE}name"), 0
        elif (event, element.tag) == ("end", f"{_ODS_TABLE}table-row"):
            height = int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            for column, mend in _ods_row(element):
                yield from ((name, row + down, column, mend) for down in range(height))
            row += height
            element.clear()


def _ods_row(row: Any) -> Iterator[tuple[int, Mend]]:
    column = 0
    for cell in row:
        width = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
        shown = cell.findtext("{*}p") or ""
        failed = any(key.endswith("}value-type") and v == "error" for key, v in cell.items())
        if failed or re.fullmatch("0[0-9]{1,39}", shown):
            mend = _error(shown) if failed else _padded(len(shown))
            yield from ((column + right, mend) for right in range(width))
        column += width


def _holds(content: IO[bytes], pattern: bytes) -> bool:
    """A quick look, which spares most sheets a second parse."""
    tail = b""
    while block := content.read(2**20):
        if re.search(pattern, tail + block):
            return True
        tail = block[-40:]
    return False
