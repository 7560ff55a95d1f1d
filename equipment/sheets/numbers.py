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

_SIMPLE = re.compile(r"-?[0-9]{1,15}([.,][0-9]{1,25})?")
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
    simple = isinstance(cell, str) and _SIMPLE.fullmatch(cell)
    if simple and (simple[1] or mark)[:1] == mark:
        return float(simple[0].replace(",", "."))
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
        "Choose the decimal mark.",
        text=text,
        option="--decimal point or --decimal comma",
    ).at("decimal")


def is_number(cell: Cell) -> bool:
    return any(form.fullmatch(_tidy(cell)) for form in _FORMS.values())


def two_way_mark(cell: Cell) -> str:
    """The mark of a number that may be a fraction or thousands; empty for any other cell."""
    found = _TWO_WAY.fullmatch(_tidy(cell)) if isinstance(cell, str) else None
    return found[1] if found else ""


def one_way(text: str) -> str:
    """A fraction as it cannot be taken for thousands: 1.2340 for 1.234."""
    return f"{text}0" if _TWO_WAY.fullmatch(text) else text


class Evidence:
    """What a column's cells show of its decimal mark."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self.marks: set[str] = set()  # Some cell can be read only with each of these.
        self.two_way: dict[str, str] = {}  # An example of each mark that may part thousands.
        self.ungrouped = False  # Whether some thousands have no mark.
        for cell in cells:
            if isinstance(cell, str):
                self._note(cell if _SIMPLE.fullmatch(cell) else _tidy(cell))

    def settle(self, marks_of_sheet: set[str], separator: str) -> str:
        """The decimal mark; empty if it stays open."""
        marks = self.marks or marks_of_sheet
        if not marks:
            # A spreadsheet separates by semicolons just where the comma is its decimal mark.
            usual = {",": ".", ";": ","}.get(separator, "")
            return usual if self.two_way.keys() <= {usual} else ""
        # “1.234” beside “1,5” and “5678” is no grouped thousand, but a slip of the finger.
        if len(marks) > 1 or (self.ungrouped and self.two_way.keys() - marks):
            return ""
        return next(iter(marks))

    def _note(self, text: str) -> None:
        if found := _TWO_WAY.fullmatch(text):
            self.two_way[found[1]] = min(text, self.two_way.get(found[1], text))
            return
        self.ungrouped = self.ungrouped or bool(_UNGROUPED.match(text))
        for mark in ".,":
            if mark in text and mark not in self.marks and _FORMS[mark].fullmatch(text):
                self.marks.add(mark)
        if text.count(".") > 1 or text.count(",") > 1:  # Only thousands repeat.
            self.marks.update(mark for mark in ".," if _FORMS[mark].fullmatch(text))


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
