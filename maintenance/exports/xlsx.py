"""A document as a workbook that prints on A4."""

import io
import textwrap
from collections.abc import Sequence
from datetime import date
from typing import Any

import xlsxwriter
from django.utils import formats

from maintenance.exports.documents import Column, Document, Heading, signature_lines

_A4 = 9
_LINE_POINTS = 15
_MOST_POINTS = 409
_GRID = {"border": 1, "border_color": "#AAB5C0", "valign": "top", "text_wrap": True}


def to_xlsx(document: Document) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        page = book.add_worksheet()
        page.write_string(0, 0, document.title, book.add_format({"bold": True, "font_size": 14}))
        top = _write_lines(page, 1, document.about) + 1
        line = _write_table(book, page, top, document)
        line = _write_lines(page, line + 1, document.notes)
        for signature in signature_lines():
            line = _write_lines(page, line + 1, [signature])
        page.freeze_panes(top + 1, 0)
        page.repeat_rows(top)
        page.set_paper(_A4)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.set_footer("&R&P / &N")
    return content.getvalue()


def _write_lines(page: Any, first: int, lines: Sequence[str]) -> int:
    for line, text in enumerate(lines, start=first):
        page.write_string(line, 0, text)
    return first + len(lines)


def _write_table(book: Any, page: Any, top: int, document: Document) -> int:
    head = _GRID | {"bold": True, "bg_color": "#E8EDF2"}
    group = book.add_format({"bold": True})
    plain, strong = _styles(book, bold=False), _styles(book, bold=True)
    for place, column in enumerate(document.columns):
        page.set_column(place, place, column.width)
        style = book.add_format(head | {"align": "right" if column.is_number else "left"})
        page.write_string(top, place, str(column.title), style)
    page.set_row(top, _height([str(c.title) for c in document.columns], document.columns))
    for line, row in enumerate([*document.rows, document.total], start=top + 1):
        if isinstance(row, Heading):
            page.write_string(line, 0, row.text, group)
            continue
        page.set_row(line, _height(row, document.columns))
        styles = strong if row is document.total else plain
        for place, cell in enumerate(row):
            if isinstance(cell, int | float):
                page.write_number(line, place, cell, styles["whole" if cell % 1 == 0 else "part"])
            elif isinstance(cell, date):
                page.write_datetime(line, place, cell, styles["day"])
            elif cell:
                page.write_string(line, place, str(cell), styles["text"])
            else:
                page.write_blank(line, place, None, styles["text"])
    return line + 1


def _height(row: Sequence[Any], columns: Sequence[Column]) -> int:
    """LibreOffice does not make a row higher for its wrapped text."""
    lines = [
        sum(len(textwrap.wrap(line, int(column.width) - 1)) for line in cell.splitlines())
        for cell, column in zip(row, columns, strict=True)
        if isinstance(cell, str)
    ]
    return min(_LINE_POINTS * max([1, *lines]), _MOST_POINTS)


def _styles(book: Any, *, bold: bool) -> dict[str, Any]:
    day = "dd.mm.yyyy" if formats.get_format("DECIMAL_SEPARATOR") == "," else "yyyy-mm-dd"
    masks = {"text": "@", "whole": "#,##0", "part": "#,##0.00", "day": day}
    cell = _GRID | {"bold": bold}
    return {
        name: book.add_format(
            cell | {"num_format": mask, "align": "left" if name in ("text", "day") else "right"}
        )
        for name, mask in masks.items()
    }
