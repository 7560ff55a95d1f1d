"""Text search that ignores case in any alphabet, whatever the database's locale."""

import re

from django.db.models import Q

_APOSTROPHES = "'’ʼ`"


def matching(text: str, *fields: str) -> Q:
    """Every word of `text` occurs in one of the fields."""
    condition = Q()
    for word in text.replace("\0", " ")[:200].split():
        pattern = "".join(map(_either_case, word))
        condition &= Q(*(Q(**{f"{field}__regex": pattern}) for field in fields), _connector=Q.OR)
    return condition


def _either_case(letter: str) -> str:
    if letter in _APOSTROPHES:
        return f"[{_APOSTROPHES}]"
    cases = letter.lower() + letter.upper()
    return f"[{cases}]" if letter.isalpha() and len(cases) == 2 else re.escape(letter)
