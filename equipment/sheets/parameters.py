"""A life model's parameters in one cell: `limit=2; stresses=100 140`, or JSON. Free of Django."""

import json
import re
from contextlib import suppress
from typing import Any

from equipment.phrases import Refusal
from equipment.sheets import cells, numbers
from equipment.sheets.report import Question

_MOST_LETTERS = 30_000
_MOST_BRACKETS = 200
_WORDS = {"true": True, "false": False, "null": None}


def parse(text: str, mark: str = "") -> dict[str, Any]:
    """`mark` is the sheet's decimal one. “1,234” is a fraction only if that is the comma."""
    if len(text) > _MOST_LETTERS:
        raise Refusal("The cell may hold at most {count} characters.", count=_MOST_LETTERS)
    if text.startswith("{"):
        return from_json(text)
    pairs = []
    has_commas = "," in numbers.Evidence(re.split(r"[\s;=]|,(?!\d)", text)).marks
    for piece in re.split(r"[;\r\n]|,(?= ?[^\W\d]\w* ?=)", text):
        name, sign, value = (part.strip() for part in piece.partition("="))
        if name and value and (value[0] in '[{"' or "=" not in value):
            if (has_commas or mark == ",") and value[0] not in '[{"':
                _check_points(value, has_commas)
            pairs.append((name, _value(value, mark)))
        elif name or sign:
            raise Refusal(
                "“{text}” is not name=value. Write the cell as limit=2; rate_mean=0.5.",
                text=cells.quoted(piece),
            )
    return _once(pairs)


def spell(values: dict[str, Any]) -> str:
    """The short form if it reads back the same, else JSON."""
    short = "; ".join(f"{name}={_spell(value)}" for name, value in values.items())
    with suppress(Refusal):
        if parse(cells.text(short)) == values:
            return short
    return json.dumps(values, ensure_ascii=False)


def from_json(text: str) -> Any:
    if text.count("[") + text.count("{") > _MOST_BRACKETS:
        raise Refusal("The cell may hold at most {count} brackets.", count=_MOST_BRACKETS)
    try:
        value = json.loads(text, object_pairs_hook=_once)
        # What no database stores: NaN, infinities, half a character, and NUL.
        stored = json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
    except Refusal:
        raise
    except ValueError as error:
        raise Refusal("This is not valid JSON: {cause}.", cause=str(error)) from None
    if rb"\u0000" in stored:
        raise Refusal(
            "“{text}” holds a character that is not text. Retype it.", text=cells.quoted(text)
        )
    return value


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = {}
    for name, value in pairs:
        if name in values:
            raise Refusal("“{name}” is given twice. Keep one.", name=cells.quoted(name))
        values[name] = value
    return values


def _check_points(text: str, cell_has_commas: bool) -> None:
    """Who writes decimal commas may mean six thousand by “6.000”.

    But a spreadsheet leaves the points in a text cell, so commas in other cells cast no doubt on
    “73.218”: only on a last zero, which a fraction does not need.
    """
    for word in re.split(",? +", text):
        if numbers.two_way_mark(word) == "." and (cell_has_commas or word.endswith("0")):
            raise Refusal(
                "“{text}” may be a fraction or thousands. Write it as {fraction} or {whole}.",
                text=word,
                fraction=f"{word}0",
                whole=word.replace(".", ""),
            )


def _value(text: str, mark: str) -> Any:
    if text[0] in '[{"':
        return from_json(text)
    # No number in a list starts with a needless zero, so “12 000” is one number.
    words = (
        [text] if re.fullmatch(r"\d{1,3}( \d{3})* 0\d\d( \d{3})*", text) else re.split(",? +", text)
    )
    try:
        values = [_number(word, mark) for word in words]
    except Question:
        raise Refusal(
            "“{text}” may be a fraction, thousands or a list. "
            "Write a fraction with a point, and a list with spaces.",
            text=cells.quoted(text),
        ) from None
    except Refusal:
        return _WORDS.get(text.lower(), text)
    return values if len(values) > 1 else values[0]


def _number(word: str, mark: str) -> float:
    value = numbers.parse(word, "." if "," not in word else mark.replace(".", ""))
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _spell(value: Any) -> str:
    if isinstance(value, list) and len(value) > 1:
        return " ".join(map(_spell, value))
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
