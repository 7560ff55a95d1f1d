"""Sentences that are translated when read, not when written. Free of Django.

A job's reason or a refusal is made in a worker or in the maths, stored, and later read by people
in different languages. A `Phrase` keeps the English template apart from its values until then.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any, Self


def gettext_noop(text: str) -> str:
    """Marks a label for the catalogue, in code that cannot import Django."""
    return text


def plain_number(value: float, digits: int = 4) -> str:
    """`digits` significant digits, but never fewer than the whole part has."""
    if value == 0:
        return "0"  # Also for -0.0.
    if not math.isfinite(value) or not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


@dataclass
class Language:
    """How phrases are put into words. Django swaps in the reader's language when it starts."""

    translate: Callable[[str], str] = str
    number: Callable[[float], str] = plain_number
    day: Callable[[date], str] = date.isoformat


language = Language()


class Phrase:
    """`Phrase("Due on {day}.", day=due)`. The template must be a literal, for the catalogue.

    Values are text, numbers, dates, other phrases, or lists of these. Text is never translated.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        text = language.translate(self.template)
        if not self.values:
            return text
        return text.format(**{name: _in_words(value) for name, value in self.values.items()})

    def __repr__(self) -> str:
        return f"Phrase({self.template!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.template)

    def to_json(self) -> dict[str, Any]:
        values = {name: _encode(value) for name, value in self.values.items()}
        return {"template": self.template, "values": values}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = {name: _decode(value) for name, value in stored["values"].items()}
        return cls(stored["template"], **values)


class Refusal(ValueError):
    """Input that has no answer, or an action that is not allowed now. Shown to the user as is.

    `Refusal("{value} is too high.", value=x).at("limit")` also names the input at fault.
    """

    def __init__(self, template: str, /, **values: Any) -> None:
        super().__init__(template)
        self.phrase = Phrase(template, **values)
        self.field = ""

    def at(self, field: str) -> Self:
        self.field = field
        return self

    def __str__(self) -> str:
        return f"{self.field}: {self.phrase}" if self.field else str(self.phrase)


def _in_words(value: Any) -> str:
    match value:
        case int() | float():
            return language.number(value)
        case date():
            return language.day(value)
        case list() | tuple():
            return ", ".join(map(_in_words, value))
    return str(value)


def _encode(value: Any) -> Any:
    match value:
        case Phrase():
            return value.to_json()
        case date():
            return {"date": value.isoformat()}
        case list() | tuple():
            return [_encode(item) for item in value]
        case float():
            return float(value) if math.isfinite(value) else str(value)
        case int():
            return value
    return str(value)


def _decode(value: Any) -> Any:
    match value:
        case {"template": _}:
            return Phrase.from_json(value)
        case {"date": day}:
            return date.fromisoformat(day)
        case list():
            return [_decode(item) for item in value]
    return value
