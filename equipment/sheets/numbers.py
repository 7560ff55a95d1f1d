"""Numbers as people write them. Free of Django.

Only “1.234” and “1,234” can be read in two ways. The other numbers of their column, or else of
their sheet, show which mark is the decimal one.
"""

import math
import re
import unicodedata
from collections.abc import Iterable

from equipment.phrases import Refusal
from equipment.sheets.cells import Cell, quoted, shown
from equipment.sheets.report import Question

MARKS = {"point": ".", "comma": ","}

_PLAIN = re.compile(r"-?[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,25}))?")
_TWO_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNGROUPED = re.compile(r"[+-]?[1-9][0-9]{3}")
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?[0-9])"
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}((?P=gap)[0-9]{{3}})*)"
        rf"([{mark}][0-9]*)?([eE][+-]?[0-9]{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}
_SIGNS = str.maketrans("−–’", "--'")


def parse(cell: Cell, mark: str = "", *, strict: bool = False) -> float:
    """`mark` is the decimal one, if known. With `strict`, the other is never taken for it."""
    if isinstance(cell, str) and not strict and _PLAIN.fullmatch(cell):
        return float(cell)
    if isinstance(cell, int | float) and math.isfinite(cell):
        return float(cell)
    text = _tidy(cell)
    found = {m: v for m in (mark if strict else ".,") if (v := _read(text, m)) is not None}
    if not found:
        raise Refusal("“{text}” is not a number. Write it as 1234.5.", text=quoted(cell))
    if len(set(found.values())) == 1:
        return found.popitem()[1]
    if mark:
        return found[mark]
    raise Question(
        "“{text}” may be a fraction or thousands, and the sheet does not show which. "
        "Choose the decimal mark: --decimal point or --decimal comma.",
        text=text,
    ).at("decimal")


def is_number(cell: Cell) -> bool:
    return any(form.fullmatch(_tidy(cell)) for form in _FORMS.values())


def evidence(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    marks = set()
    for cell in cells:
        if not isinstance(cell, str) or cell.isdigit():
            continue
        if "." in marks and _PLAIN.fullmatch(cell):
            continue
        text = _tidy(cell)
        if len(fitting := [mark for mark in ".," if _FORMS[mark].fullmatch(text)]) == 1:
            marks.update(fitting)
    return marks


def two_way(cells: Iterable[Cell]) -> dict[str, str]:
    """An example of each mark that may be decimal or part thousands."""
    texts = (_tidy(cell) for cell in cells if isinstance(cell, str) and not _PLAIN.fullmatch(cell))
    return {found[1]: found[0] for found in map(_TWO_WAY.fullmatch, texts) if found}


def settle(cells: Iterable[Cell], marks: set[str], separator: str) -> str:
    """The decimal mark of a column, given the evidence; empty if it stays open."""
    doubtful = set(two_way(cells))
    if not marks:
        # A spreadsheet separates by semicolons just where the comma is its decimal mark.
        usual = {",": ".", ";": ","}.get(separator, "")
        return usual if doubtful <= {usual} else ""
    if len(marks) > 1:
        return ""
    # “1.234” beside “5678” is no grouped thousand, but may be a slip of the finger.
    if doubtful - marks and any(isinstance(c, str) and _UNGROUPED.match(c) for c in cells):
        return ""
    return next(iter(marks))


def _tidy(cell: Cell) -> str:
    text = shown(cell)[:400]
    if not text.isascii():
        # Not the whole of NFKC, which would read “10²” as 102.
        forms = (
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
        )
        text = "".join(forms).translate(_SIGNS)
    return f"-{text[:-1].rstrip()}" if text.endswith("-") else text


def _read(text: str, mark: str) -> float | None:
    if len(text) >= 400 or not (found := _FORMS[mark].fullmatch(text)):
        return None
    value = float(text.replace(found["gap"] or " ", "").replace(mark, "."))
    return value if math.isfinite(value) else None
