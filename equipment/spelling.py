"""One stored spelling of a text, whether it came by sheet, API or form. Free of Django."""

import re
from typing import Any

from equipment.sheets.cells import fold, shown

PROSE = ("name", "note", "route")
"""The fields of free text. Any other text is a code of some kind."""

_METERS = {
    "hours": "hour, hrs, running hours, operating hours, години, годин, год, мотогодини, "
    "мотогодин, години роботи, напрацювання",
    "tappings": "tapping, випуски, випусків, вип",
}
_QUANTITIES = _METERS | {
    "wear": "знос, зношення, зношування, спрацювання",
    "thickness": "wall thickness, товщина, товщина стінки",
    "crack_depth": "глибина тріщини",
    "hardness": "твердість",
    "dead_coolers": "відключені холодильники, непрацюючі холодильники, згорілі холодильники",
}
_LIFE_UNITS = _METERS | {
    "hours": f"{_METERS['hours']}, h",
    "days": "day, дні, днів, день, доби, діб, доба, дн",
    "weeks": "week, тижні, тижнів, тиждень, тиж",
    "months": "month, місяці, місяців, місяць, міс",
    "years": "year, yr, роки, років, рік, р",
}

WORDS = {
    name: {fold(word): ours for ours in table for word in (ours, *table[ours].split(","))}
    for name, table in (("quantity", _QUANTITIES), ("life_unit", _LIFE_UNITS))
}
"""For the fields that also take a name of the user's own: our value for each folded word."""


def standard(name: str, value: Any) -> Any:
    """A field's value with its text trimmed, and with our word for a quantity or a unit."""
    if name == "parameters" and isinstance(value, dict) and "quantity" in value:
        return value | {"quantity": standard("quantity", value["quantity"])}
    if not isinstance(value, str):
        return value
    text = re.sub("\r\n?", "\n", shown(value))
    if name in PROSE:
        return text
    text = re.sub("[\u00a0\u2007\u202f]", " ", text)
    # Folding drops signs, but wear in per cent is not wear in millimetres.
    return WORDS[name].get(fold(text), text) if name in WORDS and "%" not in text else text
