"""A table to be signed, apart from the format that it is written in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _


@dataclass(frozen=True)
class Column:
    title: Any
    # In characters. A PDF scales all widths to fill its page.
    width: float
    is_number: bool = False


@dataclass(frozen=True)
class Heading:
    """A row that names the group under it."""

    text: str


@dataclass(frozen=True)
class Document:
    title: str
    about: Sequence[str]
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any] | Heading]
    total: Sequence[Any]
    notes: Sequence[str] = ()


def signature_lines() -> list[str]:
    blanks = _("signature ______________   name ____________________   date ____________")
    return [f"{role}:   {blanks}" for role in (_("Planner"), _("Chief mechanic"))]
