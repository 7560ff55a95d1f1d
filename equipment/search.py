"""Text search that ignores case in any alphabet, whatever the database's locale."""

import re
from typing import Any

from django.db.models import F, Lookup, Q

_APOSTROPHES = "'’ʼ`"


def matching(text: str, *fields: str) -> Q:
    """Every word of `text` occurs in one of the fields."""
    condition = Q()
    for word in text.replace("\0", " ")[:200].split():
        condition &= Q(*(_Holds(F(field), word) for field in fields), _connector=Q.OR)
    return condition


class _Holds(Lookup[Any]):
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, values = self.process_lhs(compiler, connection)
        pattern = "".join(_either_case(letter) or re.escape(letter) for letter in self.rhs)
        return f"{column} ~ %s", [*values, pattern]

    def as_sqlite(self, compiler: Any, connection: Any) -> Any:
        """SQLite's REGEXP would call back into Python for each row."""
        column, values = self.process_lhs(compiler, connection)
        pattern = "".join(_either_case(c) or (f"[{c}]" if c in "*?[" else c) for c in self.rhs)
        return f"{column} GLOB %s", [*values, f"*{pattern}*"]


def _either_case(letter: str) -> str:
    """A set in brackets; empty for a sign that has one form."""
    if letter in _APOSTROPHES:
        return f"[{_APOSTROPHES}]"
    cases = letter.lower() + letter.upper()
    return f"[{cases}]" if letter.isalpha() and len(cases) == 2 else ""
