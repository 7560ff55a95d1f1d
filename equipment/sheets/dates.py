"""Dates and times as people and programs write them. Free of Django.

01/02/2026 is read in the order that the other dates of its column or sheet allow. A date with
dots has its day first, unless the user says otherwise.
"""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from equipment.phrases import Refusal
from equipment.sheets.cells import Cell, quoted, shown
from equipment.sheets.report import Question

ORDERS = frozenset(["dmy", "mdy", "ymd"])

_MONTH_NAMES = (
    "january січень січня",
    "february лютий лютого",
    "march березень березня",
    "april квітень квітня",
    "may травень травня",
    "june червень червня",
    "july липень липня",
    "august серпень серпня",
    "september вересень вересня",
    "october жовтень жовтня",
    "november листопад листопада",
    "december грудень грудня",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_SERIAL_ZERO = date(1899, 12, 30)
# From 1927 to 2173. A shorter number is more likely a year or a count, and a longer one 020526.
_SERIAL = re.compile(r"[1-9][0-9]{4}([.,][0-9]+)?")
# Machines of the 1950s still run, and nothing is planned as far as the 2050s.
_FIRST_SHORT_YEAR = 50
_NO_DATE = re.compile(r"0{8}|0000-00-00|00[./]00[./]0000|31\.12\.9999|9999-?12-?31")
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)?"
_ENDING = re.compile(
    rf"(?:t|,? )(?P<clock>{_CLOCK}) ?(?P<zone>z|(?:utc|gmt)?(?:[+-]\d\d?(?::?\d\d)?)?)$", re.ASCII
)
_NUMERIC = re.compile(r"(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})\.?", re.ASCII)
_NAMED = (
    re.compile(r"(?P<d>\d\d?)(st|nd|rd|th)?[ ./-]*(?P<m>[^\W\d]+)[ .,/-]*(?P<y>\d{4}|\d\d)"),
    re.compile(r"(?P<m>[^\W\d]+)[ .-]*(?P<d>\d\d?)(st|nd|rd|th)?[ ,-]+(?P<y>\d{4})"),
    re.compile(r"(?P<y>\d{4})[ /-](?P<m>[^\W\d]+)[ /-](?P<d>\d\d?)"),
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun|пн|вт|ср|чт|пт|сб|нд)[a-z]*\.?,? ")
_TIMESTAMP = re.compile(r"^([0-9]{8})t?([0-9]{2})([0-9]{2})([0-9]{2})(?=z?$)")
_END_OF_DAY = time(23, 59, 59)

Moment = tuple[date | None, time | None]


def parse(cell: Cell, orders: frozenset[str], zone: tzinfo, *, chosen: bool = False) -> Moment:
    """The day and any time of day on the wall clock of `zone`. `chosen` orders bind dots too."""
    if isinstance(cell, datetime):
        return cell.date(), _unless_midnight(cell.time())
    if isinstance(cell, date):
        return cell, None
    text, ending = _split(cell)
    if _NO_DATE.fullmatch(text):
        return None, None
    if _SERIAL.fullmatch(text) and not ending:
        return _from_serial(float(text.replace(",", ".")))
    day = _certain(text) or _ordered(text, orders, chosen=chosen)
    if day is None:
        raise _not_a_date(cell)
    if not ending:
        return day, None
    moment = datetime.combine(day, parse_time(ending["clock"]))
    if ending["zone"]:
        try:
            moment = moment.replace(tzinfo=_zone(ending["zone"])).astimezone(zone)
        except (ValueError, OverflowError):
            raise _not_a_date(cell) from None
    return moment.date(), _unless_midnight(moment.time())


def parse_time(cell: Cell) -> time:
    """24:00:00 is the end of its own day, as an ERP means it."""
    if isinstance(cell, time):
        return cell
    if isinstance(cell, timedelta):
        cell = cell / timedelta(days=1)
    if isinstance(cell, int | float) and 0 <= cell <= 1:
        return _time_of_day(cell)
    text = re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", shown(cell).lower())
    if re.fullmatch(r"24:00(:00)?", text):
        return _END_OF_DAY
    if found := re.fullmatch(_CLOCK, text, re.ASCII):
        hour, minute, second = (int(part or 0) for part in found.groups()[:3])
        if found[5] and hour <= 12:
            hour = hour % 12 + 12 * (found[5] == "pm")
        with suppress(ValueError):
            return time(hour, minute, second, int((found[4] or "").ljust(6, "0")[:6]))
    raise Refusal("“{text}” is not a time of day. Write it as 14:30.", text=quoted(cell))


def duration(cell: Cell) -> float | None:
    """The hours of a cell that is written as a clock is; None for any other."""
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    found = re.fullmatch(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?", shown(cell))
    return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600 if found else None


def evidence(cells: Iterable[Cell]) -> frozenset[str]:
    """The orders in which all of these dates can be read."""
    orders = ORDERS
    for cell in cells:
        found = _NUMERIC.fullmatch(_split(cell)[0]) if isinstance(cell, str) else None
        if found and found[2] != "." and len(found[1]) <= 2:
            orders &= frozenset(_readings(found, _usual_orders(found))) or ORDERS
    return orders


def is_date(cell: Cell) -> bool:
    """Whether it is written as one, even if no such day exists."""
    text = _split(cell)[0]
    serial = text.isdecimal() and len(text) == 5 and 30_000 < int(text) < 60_000
    return bool(serial or _certain(text) or _NUMERIC.fullmatch(text))


def _split(cell: Cell) -> tuple[str, re.Match[str] | None]:
    text = " ".join(unicodedata.normalize("NFKC", shown(cell)[:80]).lower().split())
    text = _TIMESTAMP.sub(r"\1 \2:\3:\4", _WEEKDAY.sub("", text))
    ending = _ENDING.search(text)
    return re.sub(r" ?(р\.?|року)$", "", text[: ending.start()] if ending else text), ending


def _certain(text: str) -> date | None:
    if found := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})", text):
        return _day(*found.groups())
    if (found := _NUMERIC.fullmatch(text)) and len(found[1]) == 4:
        return _day(found[1], found[3], found[4])
    for form in _NAMED:
        if (found := form.fullmatch(text)) and found["m"] in _MONTHS:
            return _day(found["y"], str(_MONTHS[found["m"]]), found["d"])
    return None


def _ordered(text: str, orders: frozenset[str], *, chosen: bool) -> date | None:
    if not (found := _NUMERIC.fullmatch(text)):
        return None
    if not chosen:
        usual = _usual_orders(found)
        orders = usual if found[2] == "." else orders & usual
    days = set(_readings(found, orders).values())
    if len(days) == 1:
        return days.pop()
    if not _readings(found, ORDERS):
        return None
    if chosen or found[2] == ".":
        raise Refusal(
            "“{text}” has its day, month and year in another order. "
            "Correct it, or choose the order of dates.",
            text=text,
            option="--dates",
        )
    raise Question(
        "“{text}” may have the day or the month first, and the other dates do not settle it. "
        "Choose the order of dates.",
        text=text,
        option="--dates dmy or --dates mdy",
    ).at("dates")


def _usual_orders(found: re.Match[str]) -> frozenset[str]:
    return {".": frozenset(["dmy"]), "/": ORDERS - {"ymd"}, "-": ORDERS}[found[2]]


def _readings(found: re.Match[str], orders: frozenset[str]) -> dict[str, date]:
    parts = found[1], found[3], found[4]
    days = {order: _day(*(parts[order.index(part)] for part in "ymd")) for order in orders}
    return {order: day for order, day in days.items() if day}


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or max(len(month), len(day)) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= _FIRST_SHORT_YEAR else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _from_serial(serial: float) -> Moment:
    return _SERIAL_ZERO + timedelta(int(serial)), _unless_midnight(_time_of_day(serial % 1))


def _time_of_day(share: float) -> time:
    seconds = min(round(share * 86_400), 86_399)
    return time(seconds // 3600, seconds // 60 % 60, seconds % 60)


def _unless_midnight(clock: time) -> time | None:
    """Programs add 00:00:00 to a plain date."""
    return None if clock == time() else clock


def _zone(text: str) -> tzinfo:
    if not (found := re.search(r"([+-])(\d\d?):?(\d\d)?$", text)):
        return UTC
    offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
    return timezone(-offset if found[1] == "-" else offset)


def _not_a_date(cell: Cell) -> Refusal:
    return Refusal("“{text}” is not a date. Write it as 2026-12-31.", text=quoted(cell))
