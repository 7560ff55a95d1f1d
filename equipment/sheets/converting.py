"""Turns one column's cells into the values of a model's field, with that field's own checks."""

import re
from collections.abc import Callable
from datetime import date, time
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from equipment import hooks, rules, spelling
from equipment.phrases import Refusal
from equipment.sheets import cells, dates, numbers, parameters, units, vocabulary
from equipment.sheets.batches import is_share
from equipment.sheets.cells import Cell, ErrorCell, fold, quoted
from equipment.sheets.styles import Style
from equipment.sheets.writing import unguard_text


class Stranger(Refusal):
    """A word that is none of a column's values, and that the user may map to one."""


def as_typed(cell: Cell) -> Cell:
    """A cell of delimited text, as a spreadsheet had it."""
    text = str(cell)
    if text[:1] == "#" and text.strip() in cells.FORMULA_ERRORS:
        return ErrorCell(text.strip())
    # The formula by which some exports keep a code's zeros.
    if text[:2] == '="' and (literal := re.fullmatch(r'="([^"]*)"', text)):
        return literal[1]
    return unguard_text(text)


def converter(field: models.Field, style: Style) -> Callable[[Cell], Any]:
    """A date column's values are pairs of a day and a time. The function raises `Refusal`."""
    read = _reader(field, style)
    textual = isinstance(field, models.CharField | models.TextField | models.ForeignKey)
    empty = () if field.many_to_many else field.get_default()
    validators = [] if isinstance(field, models.DateField) else field.validators

    def convert(cell: Cell) -> Any:
        if isinstance(cell, ErrorCell):
            raise Refusal(
                "The cell holds {text} instead of a value. "
                "Correct or recalculate its formula, and save the file again.",
                text=quoted(cell.shown),
            )
        blank = not cells.shown(cell) if textual or not field.blank else cells.says_nothing(cell)
        blank = blank or bool(field.blank and field.choices and cells.shown(cell) in cells.DASHES)
        value = None if blank else spelling.standard(field.name, read(cell))
        if value is None:
            if not (field.blank or field.has_default()):
                raise Refusal("A value is required. Fill in the cell.")
            return empty
        try:
            for validate in validators:
                validate(value)
        except ValidationError as error:
            cause = " ".join(error.messages)
            raise Refusal(
                "“{text}” does not fit. {cause}", text=quoted(cell), cause=cause
            ) from None
        return value

    return convert


def _reader(field: models.Field, style: Style) -> Callable[[Cell], Any]:
    readers: list[tuple[Any, Callable[[Cell], Any]]] = [
        (models.ManyToManyField, _codes),
        (models.ForeignKey, cells.code),
        (models.BooleanField, _answer),
        (models.IntegerField, partial(_whole, style)),
        (models.FloatField, partial(_number, field, style)),
        (models.DateField, partial(_moment, field.name, style)),
        (models.TimeField, dates.parse_time),
        (models.JSONField, lambda cell: parameters.parse(cells.text(cell), style.mark)),
    ]
    for field_type, read in readers:
        if isinstance(field, field_type):
            return read
    if field.name not in spelling.WORDS and (words := vocabulary.values(field)):
        return partial(_word, field, words)
    return cells.text if field.name in spelling.PROSE else cells.code


def _word(field: models.Field, words: dict[str, str], cell: Cell) -> str:
    if field.name == "life_model":
        words = words | {fold(name): name for name in hooks.life_models}
    if fold(cell) in words:
        return words[fold(cell)]
    if not field.choices:
        return cells.code(cell)
    raise Stranger(
        "“{text}” is not one of: {choices}. Correct it, or say which of them it means.",
        text=quoted(cell),
        choices=[value for value, _ in field.flatchoices],
        option=f"--value “{field.name}:{quoted(cell)}=…”",
    )


def _answer(cell: Cell) -> bool:
    text = cells.shown(cell).removesuffix(".0")
    if text in ("+", "✓", "✔"):
        return True
    if fold(text) not in vocabulary.ANSWERS or re.search(r"\d\W|\W\d", text):
        raise Stranger("“{text}” is neither yes nor no. Write one of those.", text=quoted(cell))
    return vocabulary.ANSWERS[fold(text)]


def _number(field: models.Field, style: Style, cell: Cell) -> float:
    """A share may be written in per cent, and hours as 1:30."""
    if field.name.endswith("hours") and (hours := dates.duration(cell)) is not None:
        return hours
    if isinstance(cell, str) and "%" in cell and is_share(field):
        per_cent = numbers.parse(cells.shown(cell).removesuffix("%"), style.mark)
        return units.convert(per_cent, Decimal("0.01"))
    return numbers.parse(cell, style.mark, strict=style.chosen)


def _whole(style: Style, cell: Cell) -> int:
    value = numbers.parse(cell, style.mark, strict=style.chosen)
    if not value.is_integer():
        raise Refusal("“{text}” is not a whole number.", text=quoted(cell))
    return int(value)


def _moment(name: str, style: Style, cell: Cell) -> tuple[date, time | None] | None:
    zone = timezone.get_default_timezone()
    day, clock = dates.parse(cell, style.orders, zone, chosen=style.chosen)
    rules.check_date(name, day)
    return (day, clock) if day else None


def _codes(cell: Cell) -> tuple[str, ...]:
    text = cells.code(cell)
    listed = parameters.from_json(text) if text.startswith("[") else re.split("[;\r\n]", text)
    return tuple(filter(None, (spelling.standard("code", str(code)) for code in listed)))
