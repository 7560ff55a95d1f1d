"""What a record must meet beyond its fields' own validators. Each check raises `Refusal`.

None of them queries the database, so a bulk load applies the same rules as a form.
"""

from datetime import date

from equipment import hooks
from equipment.models import Asset, PartType, Stop
from equipment.models.history import StopKind
from equipment.parts import settings_of
from equipment.phrases import Refusal
from equipment.sheets import units
from equipment.terms import DAYS_PER_UNIT, HARDNESS_RANGE, USUAL_METERS

FIRST_YEAR, LAST_YEAR = 1900, 2200


def check_date(field: str, day: date | None) -> None:
    if day and not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise Refusal(
            "{day} is outside the years {first} to {last}.",
            day=day.isoformat(),
            first=str(FIRST_YEAR),
            last=str(LAST_YEAR),
        ).at(field)


def check_type(kind: PartType) -> None:
    _check_code(kind.code)
    _check_parameters(kind.life_model, kind.parameters, complete=False)


def check_asset(asset: Asset) -> None:
    """Reads `asset.type`."""
    _check_code(asset.code)
    check_date("installed", asset.installed)
    check_date("retired", asset.retired)
    if asset.installed and asset.retired and asset.retired < asset.installed:
        raise Refusal(
            "{retired} is before it was installed, on {installed}.",
            retired=asset.retired,
            installed=asset.installed,
        ).at("retired")
    _check_parameters("", asset.parameters, complete=False)
    settings = settings_of(asset)
    _check_parameters(settings.life_model, settings.parameters, complete=True)


def check_reading(day: date, quantity: str, value: float) -> None:
    check_date("date", day)
    low, high = HARDNESS_RANGE
    if quantity in DAYS_PER_UNIT:
        raise Refusal("“{name}” is calendar time, not a meter.", name=quantity).at("quantity")
    if named := units.of_quantity(quantity):
        raise Refusal(
            "“{text}” holds a unit. Name the quantity “{name}”, and give a length in mm.",
            text=quantity,
            name=named[0],
        ).at("quantity")
    if quantity == "hardness" and not low <= value <= high:
        raise Refusal(
            "{value} is outside {low}–{high} HB. Is a decimal point missing?",
            value=value,
            low=low,
            high=high,
        ).at("value")
    if quantity == "dead_coolers" and value != int(value):
        raise Refusal("{value} is not a whole number of coolers.", value=value).at("value")
    if quantity in ("thickness", "crack_depth", "dead_coolers", *USUAL_METERS) and value < 0:
        raise Refusal("{value} is below zero.", value=value).at("value")


def check_stop(stop: Stop, *, renews: bool) -> None:
    check_date("start", stop.start)
    check_date("end", stop.end)
    if stop.end < stop.start:
        raise Refusal("{end} is before the start, {start}.", end=stop.end, start=stop.start).at(
            "end"
        )
    if stop.kind == StopKind.FORBIDDEN and (renews or stop.category):
        field = "renews" if renews else "category"
        raise Refusal("Nothing is repaired while stops are forbidden.").at(field)


def _check_code(code: str) -> None:
    if not code.isprintable():
        raise Refusal("A code cannot hold line breaks, tabs or hidden characters.").at("code")


def _check_parameters(life_model: str, parameters: object, *, complete: bool) -> None:
    if not isinstance(parameters, dict):
        raise Refusal("An object of named values is expected.").at("parameters")
    if not life_model:
        return
    if life_model not in hooks.life_models:
        raise Refusal(
            "“{name}” is not a life model. Use one of: {names}.",
            name=life_model,
            names=list(hooks.life_models),
        ).at("life_model")
    declared = hooks.life_models[life_model]
    try:
        (declared.parse if complete else declared.check_given)(parameters)
    except Refusal as refusal:
        if not refusal.field:
            raise refusal.at("parameters") from None
        named = Refusal("{name}: {cause}", name=refusal.field, cause=refusal.phrase)
        raise named.at("parameters") from None
