"""Numbers, dates, units and quantities in the reader's language."""

import math
from datetime import date
from functools import lru_cache

from django.conf import settings
from django.utils import formats, numberformat
from django.utils.translation import get_language, gettext

from equipment import phrases, terms

NOT_KNOWN = "—"
_LEAST_SHARE = 1e-5


def number(value: float | None, digits: int = 4) -> str:
    if value is None or not math.isfinite(value):
        return NOT_KNOWN
    text = phrases.plain_number(value, digits)
    if "e" in text:
        return text.replace(".", formats.get_format("DECIMAL_SEPARATOR"))
    return numberformat.format(
        text,
        formats.get_format("DECIMAL_SEPARATOR"),
        grouping=3,
        thousand_sep=formats.get_format("THOUSAND_SEPARATOR"),
        force_grouping=abs(value) >= 10_000,
        use_l10n=False,
    )


def currency() -> str:
    return gettext("UAH") if settings.CURRENCY == "UAH" else settings.CURRENCY


def money(value: float | None) -> str:
    if value is None or not math.isfinite(value):
        return NOT_KNOWN
    return f"{number(round(value))}\u00a0{currency()}"


def percent(share: float | None, digits: int = 3) -> str:
    """Only the impossible is 0 %, and only the certain is 100 %."""
    if share is None or not math.isfinite(share):
        return NOT_KNOWN
    if 0 < share < _LEAST_SHARE:
        return f"< {percent(_LEAST_SHARE)}"
    if share < 1 and number(100 * share, digits) == "100":
        if share > 1 - _LEAST_SHARE:
            return f"> {percent(1 - _LEAST_SHARE)}"
        return percent(share, digits + 1)
    return f"{number(100 * share, digits)}\u00a0%"


def day(value: date | None) -> str:
    return NOT_KNOWN if value is None else _day_in(get_language(), value.toordinal())


@lru_cache(maxsize=4096)
def _day_in(language: str, ordinal: int) -> str:
    """`language` is the active one, and keeps each language's answers apart."""
    return formats.date_format(date.fromordinal(ordinal))


def quantity(name: str) -> str:
    return str(terms.quantity_name(name))


def amount(value: float | None, unit: str) -> str:
    """A life or an age with its unit, as “1.48 years”."""
    return NOT_KNOWN if value is None else f"{number(value, 3)}\u00a0{terms.unit_name(unit)}"


def anything(value: object) -> str:
    match value:
        case bool():
            return gettext("Yes") if value else gettext("No")
        case int() | float() | None:
            return number(value)
        case date():
            return day(value)
    return str(value)


def put_phrases_in_the_readers_language() -> None:
    phrases.language.translate = gettext
    phrases.language.number = number
    phrases.language.day = day
