"""A document as a PDF on A4, in a font that has Cyrillic."""

import io
from functools import cache, partial
from html import escape
from typing import Any

import font_roboto
from reportlab.lib import colors
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import KeepTogether, LongTable, Paragraph, SimpleDocTemplate, Spacer

from equipment import wording
from maintenance.exports.documents import Document, Heading, signature_lines

_MARGIN = 12 * mm
_FOOT_LENGTH = 150
_CELL = ParagraphStyle("cell", fontName="Roboto", fontSize=7.5, leading=9)
_TEXT = ParagraphStyle("text", fontName="Roboto", fontSize=9, leading=12)
_TITLE = ParagraphStyle("title", fontName="RobotoBold", fontSize=14, leading=19)
_SIGNATURE = ParagraphStyle("signature", _TEXT, spaceBefore=8 * mm)
# Splitting one table over pages takes time in the square of its rows.
_ROWS_A_TABLE = 500


def to_pdf(document: Document) -> bytes:
    _register_fonts()
    content = io.BytesIO()
    paper = SimpleDocTemplate(
        content,
        pagesize=landscape(A4),
        title=document.title,
        **dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN),
    )
    rows = [*document.rows, document.total]
    story = [
        _paragraph(document.title, _TITLE),
        *(_paragraph(line, _TEXT) for line in document.about),
        Spacer(0, 3 * mm),
        *(
            _table(document, rows[first : first + _ROWS_A_TABLE], paper.width - 12)
            for first in range(0, len(rows), _ROWS_A_TABLE)
        ),
        Spacer(0, 3 * mm),
        *(_paragraph(line, _TEXT) for line in document.notes),
        KeepTogether([_paragraph(line, _SIGNATURE) for line in signature_lines()]),
    ]
    foot = partial(_foot, " · ".join([document.title, *document.about[:2]])[:_FOOT_LENGTH])
    paper.build(story, onFirstPage=foot, onLaterPages=foot)
    return content.getvalue()


def _table(document: Document, rows: list[Any], width: float) -> LongTable:
    scale = width / sum(column.width for column in document.columns)
    styles = {
        (bold, number): ParagraphStyle(
            "", _CELL, fontName="RobotoBold" if bold else "Roboto", alignment=TA_RIGHT * number
        )
        for bold in (False, True)
        for number in (False, True)
    }
    commands: list[tuple[Any, ...]] = [
        ("GRID", (0, 0), (-1, -1), 0.4, colors.HexColor("#aab5c0")),
        ("BACKGROUND", (0, 0), (-1, 0), colors.HexColor("#e8edf2")),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("FONT", (0, 0), (-1, -1), "Roboto", 7.5, 9),
        *((f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    cells = [[_paragraph(c.title, styles[True, c.is_number]) for c in document.columns]]
    for line, row in enumerate(rows, start=1):
        if isinstance(row, Heading):
            cells.append([_paragraph(row.text, styles[True, False])])
            commands.append(("SPAN", (0, line), (-1, line)))
            commands.append(("BACKGROUND", (0, line), (-1, line), colors.HexColor("#f3f5f8")))
        else:
            pairs = zip(row, document.columns, strict=True)
            bold = row is document.total
            cells.append([_paragraph(cell, styles[bold, c.is_number]) for cell, c in pairs])
    widths = [column.width * scale for column in document.columns]
    return LongTable(cells, widths, style=commands, repeatRows=1, splitInRow=True)


def _paragraph(value: Any, style: ParagraphStyle) -> Paragraph | str:
    if value is None or value == "":
        return ""
    return Paragraph(escape(wording.anything(value)).replace("\n", "<br/>"), style)


def _foot(text: str, canvas: Any, paper: SimpleDocTemplate) -> None:
    """The signatures may be alone on their page, which must then say what was signed."""
    canvas.setFont("Roboto", 8)
    canvas.drawString(_MARGIN + 6, _MARGIN / 2, text)
    canvas.drawRightString(paper.pagesize[0] - _MARGIN, _MARGIN / 2, str(paper.page))


@cache
def _register_fonts() -> None:
    for name in ("Roboto", "RobotoBold"):
        pdfmetrics.registerFont(TTFont(name, font_roboto.font_files[name]))
