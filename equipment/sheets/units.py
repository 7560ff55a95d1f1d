"""The units that a reading may come in. Free of Django."""

import re
from decimal import Decimal
from functools import lru_cache

from equipment import spelling
from equipment.phrases import Refusal
from equipment.sheets.cells import DASHES, Cell, fold, quoted, shown
from equipment.terms import LARGEST_NUMBER


def _table(factors: dict[str, str]) -> dict[str, Decimal]:
    return {fold(n): Decimal(factor) for names, factor in factors.items() for n in names.split()}


_SMALL_LENGTHS = _table(
    {
        "mm мм millimetre millimetres millimeter millimeters": "1",
        "µm um mkm мкм micron microns micrometre micrometres micrometer мікрон": "0.001",
        "cm см": "10",
        "in inch inches дюйм дюйми дюймів": "25.4",
        "mil mils thou": "0.0254",
    }
)
# For a quantity of the user's own, metres are more likely a meter, as of cable or of drilling.
_LENGTHS = _SMALL_LENGTHS | _table({"m м": "1000"})
_HOURS = _table({"h hr hrs hour hours год години годин мотогодини": "1"})
_COUNTS = _table({"pc pcs ea count шт од": "1"})
LENGTHS = ("wear", "thickness", "crack_depth")
_ALLOWED = {
    **dict.fromkeys(LENGTHS, ("mm, µm, cm, m, in", _LENGTHS)),
    "hardness": ("HB", _table({"hb hbw нв": "1"})),
    "hours": ("h", _HOURS),
    "tappings": ("pcs", _COUNTS | _table({"tappings випуски випусків": "1"})),
    "dead_coolers": ("pcs", _COUNTS | _table({"coolers": "1"})),
}
_CURRENCIES = {"$": "USD", "€": "EUR", "£": "GBP", "₴": "UAH", "грн": "UAH"}
_CURRENCIES |= {fold(code): code for code in ("UAH", "USD", "EUR", "GBP", "PLN")}
_MONEY = {"", *_CURRENCIES}
_DAYS = set(map(fold, ["d", "days", "дні", "днів", "діб", "дн"]))
_TIMES = {
    "hours": set(_HOURS),
    "days": _DAYS | {"day"},
    "other": {
        *("sec", "seconds", "min", "mins", "minutes", "weeks", "months"),
        *("сек", "хв", "хвилини", "хвилин", "тижні", "тижнів", "міс", "місяці", "місяців"),
    },
}
_MULTIPLE = re.compile(r"(тис|тыс|млн|thous|million|mln).*|[km](uah|usd|eur)|[xх]?1?000.*")
_WITH_UNIT = re.compile(
    r"(.+?) ?(?:\((.*)\)|\[(.*)\]|, ?(\D.*)|[_ ](mm|[uµμ]m|cm|inch|inches|мм|мкм|см|\")"
    r"|(?<=[^\d ]) ?([%‰″]))",
    re.I,
)


def name(cell: Cell) -> str:
    """Folded, unless it is a sign, of which folding would leave no unit at all."""
    text = shown(cell).strip("()[] ")
    if text in ('"', "″"):
        return "in"
    return "%" if "%" in text else fold(text) or ("" if text in DASHES else text)


def apart(text: str) -> tuple[str, str]:
    """“wear (µm)” as its name and its unit, which is empty if it has none."""
    # Not after any name: “top in” and “top out” are points.
    inches = re.fullmatch(rf"(value|{'|'.join(LENGTHS)})[_ ](in)", text, re.I)
    found = inches or _WITH_UNIT.fullmatch(text[:200])
    return (found[1], found[found.lastindex]) if found and found.lastindex else (text, "")


@lru_cache(maxsize=1024)
def of_quantity(cell: Cell) -> tuple[str, str] | None:
    """One of our quantities and one of its units, if the cell names both."""
    label, unit = apart(shown(cell))
    quantity = spelling.standard("quantity", label)
    known = quantity in _ALLOWED and name(unit) in _ALLOWED[quantity][1]
    return (quantity, unit) if known else None


def is_micrometres(cell: Cell) -> bool:
    return _SMALL_LENGTHS.get(name(cell)) == _SMALL_LENGTHS["um"]


def is_measure(cell: Cell) -> bool:
    """Whether it is a unit of one of our quantities."""
    return any(name(cell) in factors for _, factors in _ALLOWED.values())


def is_unit(cell: Cell) -> bool:
    return is_measure(cell) or name(cell) in {*_MONEY, *_DAYS, "%"}


def currency(unit: str) -> str:
    """Its code; empty if it is none that we know."""
    return _CURRENCIES.get(name(unit), "")


def leaves_as_is(column: str, unit: str) -> bool:
    """Whether a column's numbers, said to be in this unit, mean what we take them for."""
    usual = {"cost": _MONEY, "hours": _HOURS, "days": _DAYS}.get(column.rpartition("_")[2], ())
    return not name(unit) or name(unit) in usual


def rescales(column: str, unit: Cell) -> bool:
    """Whether numbers in this unit are certainly not what that column stores."""
    own = column.rpartition("_")[2]
    times = _TIMES.keys() - {own} if own in _TIMES else ()
    multiple = name(unit) in ("%", "‰") or _MULTIPLE.fullmatch(name(unit))
    return bool(multiple) or any(name(unit) in _TIMES[other] for other in times)


def is_other_time(cell: Cell) -> bool:
    """Whether it is a unit of time, and not the hour."""
    return name(cell) in _TIMES["days"] | _TIMES["other"]


def is_other_length(cell: Cell) -> bool:
    """Whether it is a unit in which a length is not stored."""
    return _SMALL_LENGTHS.get(name(cell), 1) != 1


def factor(quantity: str, unit: Cell, own_units: dict[str, str]) -> Decimal:
    """What brings a value to our unit. `own_units` keeps each of the user's quantities to one."""
    if not name(unit):
        return Decimal(1)
    if quantity not in _ALLOWED:
        stored = "mm" if name(unit) in _SMALL_LENGTHS else name(unit)
        if own_units.setdefault(quantity, stored) != stored:
            raise Refusal(
                "Earlier rows give {quantity} in “{first}”, and this in “{unit}”. Use one unit.",
                quantity=quantity,
                first=own_units[quantity],
                unit=quoted(unit),
            )
        return _SMALL_LENGTHS.get(name(unit), Decimal(1))
    listed, factors = _ALLOWED[quantity]
    if name(unit) not in factors:
        raise Refusal(
            "“{unit}” is not a unit of {quantity}. Use one of: {units}.",
            unit=quoted(unit),
            quantity=quantity,
            units=listed,
        )
    return factors[name(unit)]


def convert(value: float, by: Decimal) -> float:
    """In decimal, so that 350 µm is the very 0.35 that a sheet in mm would give."""
    converted = float(Decimal(repr(value)) * by)
    if abs(converted) > LARGEST_NUMBER:
        raise Refusal("{value} mm is too large. Check the unit.", value=converted)
    return converted
