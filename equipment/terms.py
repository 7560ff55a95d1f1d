"""The fixed vocabulary that the register shares with the maths. Free of Django."""

from equipment.phrases import Phrase

DAYS_PER_UNIT = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}
"""The calendar life units. Any other unit names a meter."""

USUAL_METERS = ("hours", "tappings")
CONDITION_QUANTITIES = ("wear", "thickness", "crack_depth", "hardness", "dead_coolers")
RENEWALS = ("failure", "replacement", "restoration")
HARDNESS_RANGE = (50, 700)

LARGEST_NUMBER = 1e15
"""No stored number is larger in size, which also keeps out infinities and NaN."""

_QUANTITIES = {
    "wear": Phrase("Wear"),
    "thickness": Phrase("Thickness"),
    "crack_depth": Phrase("Crack depth"),
    "hardness": Phrase("Hardness"),
    "dead_coolers": Phrase("Dead coolers"),
    "hours": Phrase("Running hours"),
    "tappings": Phrase("Tappings"),
}

# Translators: these follow any number, so use forms that do not decline, as "дн." and "р.".
_UNITS = {
    "days": Phrase("days"),
    "weeks": Phrase("weeks"),
    "months": Phrase("months"),
    "years": Phrase("years"),
    "hours": Phrase("hours"),
    "tappings": Phrase("tappings"),
}


def quantity_name(quantity: str) -> Phrase | str:
    """The user's own quantities keep their names."""
    return _QUANTITIES.get(quantity, quantity)


def unit_name(unit: str) -> Phrase | str:
    """A life unit as it follows a number."""
    return _UNITS.get(unit, unit)
