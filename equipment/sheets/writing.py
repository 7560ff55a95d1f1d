"""Tables as CSV and XLSX. Dates and numbers are real cells, and text is never a formula."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import partial
from typing import Any

import xlsxwriter
from django.utils import formats, timezone
from django.utils.translation import gettext

from equipment.phrases import Refusal
from equipment.sheets.cells import FORMULA_ERRORS
from equipment.sheets.numbers import one_way

_XLSX_ROWS = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class Sheet:
    """A cell is None, a bool, a number, a date, a time, or anything else as its text."""

    name: str
    header: Sequence[Any]
    rows: Iterable[Sequence[Any]]
    # Positions of the columns in which what the user types stays text, with its zeros.
    text_columns: Sequence[int] = ()
    # Whether CSV has 1.2340 for 1.234, so that a load has nothing to ask.
    for_loading: bool = False


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and some floats need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def to_csv(sheet: Sheet) -> bytes:
    """UTF-8 with the mark that Excel needs. A language with a decimal comma gets semicolons."""
    comma = formats.get_format("DECIMAL_SEPARATOR") == ","
    spell = partial(_csv_cell, comma=comma, for_loading=sheet.for_loading)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if comma else ",")
    writer.writerow(map(spell, sheet.header))
    writer.writerows([spell(cell) for cell in row] for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(*sheets: Sheet) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        for sheet in sheets:
            add_sheet(book, sheet)
    return content.getvalue()


def add_sheet(book: xlsxwriter.Workbook, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.name[:31])
    heading = book.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
    day = "dd.mm.yyyy" if formats.get_format("DECIMAL_SEPARATOR") == "," else "yyyy-mm-dd"
    styles = {
        date: book.add_format({"num_format": day}),
        datetime: book.add_format({"num_format": f"{day} hh:mm"}),
        time: book.add_format({"num_format": "hh:mm:ss"}),
    }
    widths = [len(str(title)) + 2 for title in sheet.header]
    for column, title in enumerate(sheet.header):
        page.write_string(0, column, str(title), heading)
    line = 0
    for line, row in enumerate(sheet.rows, start=1):
        if line >= _XLSX_ROWS:
            raise Refusal("A worksheet holds at most {count} rows. Use CSV.", count=_XLSX_ROWS)
        for column, cell in enumerate(row):
            widths[column] = max(widths[column], _write_cell(page, line, column, cell, styles))
    text = book.add_format({"num_format": "@"})
    for column, width in enumerate(widths):
        style = text if column in sheet.text_columns else None
        page.set_column(column, column, min(width + 2, 70), style)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, line, len(widths) - 1)


def guard_text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running CSV text as a formula."""
    return f"'{text}" if _needs_guard(text) else text


def unguard_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _needs_guard(text) else text


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bare.lstrip(" ").startswith(_FORMULA_STARTS) or bare in FORMULA_ERRORS


def _csv_cell(cell: Any, *, comma: bool, for_loading: bool) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return gettext("yes") if cell else gettext("no")
        case int() | float():
            text = str(cell).removesuffix(".0") if math.isfinite(cell) else ""
            text = one_way(text) if for_loading else text
            return text.replace(".", ",") if comma else text
        case datetime():
            return _wall_clock(cell).isoformat(" ", "seconds")
        case date():
            return f"{cell:%d.%m.%Y}" if comma else cell.isoformat()
    return guard_text(str(cell))


def _write_cell(page: Any, line: int, column: int, cell: Any, styles: dict[type, Any]) -> int:
    """Returns the width that the cell needs."""
    match cell:
        case None:
            return 0
        case bool():
            page.write_boolean(line, column, cell)
        case int() | float():
            if math.isfinite(cell):
                page.write_number(line, column, _Exact(cell))
        case datetime():
            page.write_datetime(line, column, _wall_clock(cell), styles[datetime])
            return 16
        case date() | time():
            page.write_datetime(line, column, cell, styles[type(cell)])
        case _:
            page.write_string(line, column, text := str(cell))
            return len(text)
    return 10


def _wall_clock(moment: datetime) -> datetime:
    return timezone.make_naive(moment) if timezone.is_aware(moment) else moment
