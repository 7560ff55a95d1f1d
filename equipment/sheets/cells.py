"""What a cell can hold, and how text is taken from one. Free of Django."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import lru_cache

from equipment.phrases import Refusal

_ERRORS = "DIV/0! N/A NAME? NULL! NUM! REF! VALUE! SPILL! CALC! Н/Д ДЕЛ/0! ЗНАЧ! ИМЯ? ССЫЛКА!"
FORMULA_ERRORS = frozenset(f"#{name}" for name in _ERRORS.split())
_PADDING = " \t\r\n\v\f\0\x1a\u00a0\u2007\u202f\u3000\u200b\u200e\u200f\ufeff"
DASHES = ("-", "–", "—")
_NOTHING = frozenset(["", *DASHES, "na", "n/a", "null", "none", "н/д", "немає"])


@dataclass(frozen=True)
class ErrorCell:
    """A formula that gave no value."""

    shown: str

    def __str__(self) -> str:
        return self.shown


Cell = str | float | date | time | timedelta | ErrorCell
Row = Sequence[Cell]


@dataclass
class Grid:
    """One sheet's cells from its first row and column. An empty cell is ""."""

    place: str
    name: str
    rows: list[Row]
    # Empty unless the cells come from delimited text.
    separator: str = ""
    # By position, the lines whose JSON record has no such key. Their cells are empty.
    absent: dict[int, set[int]] = field(default_factory=dict)


def shown(cell: Cell) -> str:
    """As the user sees it: a whole number has no “.0”."""
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.strip(_PADDING))
    return str(cell).removesuffix(".0")


def quoted(cell: Cell) -> str:
    """Short and printable, for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in shown(cell)[:61])
    return text if len(text) <= 60 else f"{text[:60]}…"


def says_nothing(cell: Cell) -> bool:
    """Whether it stands for no number or date."""
    return isinstance(cell, str) and cell.strip(_PADDING).lower() in _NOTHING


def fold(cell: Cell) -> str:
    """A word without its case, spacing and punctuation, to look it up by."""
    return _fold(shown(cell)[:200])


@lru_cache(maxsize=4096)
def _fold(text: str) -> str:
    return re.sub(r"[\W_ʼ]+", "", unicodedata.normalize("NFKC", text).casefold())


def text(cell: Cell) -> str:
    value = shown(cell)
    if re.search("[\0\ud800-\udfff]", value):
        raise Refusal("“{text}” holds a character that is not text. Retype it.", text=quoted(cell))
    return value


def code(cell: Cell) -> str:
    """Refuses what a spreadsheet has made of a code that it took for a date or a number."""
    if isinstance(cell, date | time | timedelta):
        raise Refusal(
            "The spreadsheet has turned this code into the date or time {text}. "
            "Format the column as text and retype it.",
            text=quoted(cell),
        )
    value = text(cell)
    rounded = isinstance(cell, int | float) and abs(cell) >= 1e15
    if rounded or re.fullmatch(r"\d[.,]\d+E\+\d\d", value):
        raise Refusal(
            "The spreadsheet has rounded this code to {text}. "
            "Format the column as text and retype it.",
            text=quoted(cell),
        )
    return value
