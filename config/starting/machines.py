"""Templates: a machine of the example plant, copied with its parts and their types."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from config.starting import example
from equipment import locks
from equipment.models import Asset, PartType
from equipment.phrases import Refusal

_Sheets = dict[str, list[example.Row]]
_WORDED = ("name", "route")


@dataclass(frozen=True)
class Template:
    source: str
    title: Any
    about: Any


TEMPLATES = {
    "blast-furnace": Template(
        "BF3",
        _("Blast furnace"),
        _("The shell in three zones, charging apparatus, stove valves, clay gun and drill."),
    ),
    "drum-chipper": Template(
        "RM-75", _("Drum chipper"), _("Drum, counter-knife, screen, bearings and belt.")
    ),
    "diffusion-apparatus": Template(
        "DIFF", _("Diffusion apparatus"), _("A coated housing whose wear is measured.")
    ),
    "sliding-bearing": Template(
        "COMP", _("Sliding bearing"), _("A machine with a babbitt lining in sections.")
    ),
}


@transaction.atomic
def add_machine(
    template: Template,
    code: str,
    name: str,
    installed: date,
    parent: Asset | None = None,
    usage_per_day: float | None = None,
) -> Asset:
    """A type that the site has already is used as it is."""
    locks.serialise("register")
    sheets = example.sheets()
    top, *parts = _branch(template, sheets)
    codes = {template.source: code} | {
        row["code"]: f"{code}-{row['code'].removeprefix(f'{template.source}-')}" for row in parts
    }
    if taken := Asset.objects.filter(code__in=codes.values()).first():
        raise Refusal("There is already an asset with the code {code}.", code=taken.code).at("code")
    own = {"name": name, "parent": parent.code if parent else ""}
    own["usage_per_day"] = "" if usage_per_day is None else str(usage_per_day)
    assets = [
        row | {"code": codes[row["code"]], "installed": installed.isoformat()}
        for row in [
            top | own,
            *(_translated(row) | {"parent": codes[row["parent"]]} for row in parts),
        ]
    ]
    known = set(PartType.objects.values_list("code", flat=True))
    types = [_translated(row) for row in _types_of(assets, sheets) if row["code"] not in known]
    example.load({"types": types, "assets": assets})
    return Asset.objects.get(code=code)


def texts() -> list[str]:
    """What the templates copy in their user's language, for the catalogue."""
    sheets = example.sheets()
    parts = [row for template in TEMPLATES.values() for row in _branch(template, sheets)[1:]]
    rows = parts + _types_of(parts, sheets)
    return [line for row in rows for column in _WORDED for line in row.get(column, "").splitlines()]


def _branch(template: Template, sheets: _Sheets) -> list[example.Row]:
    """The machine, then all that is in it. The sheet lists parents first."""
    found: dict[str, example.Row] = {}
    for row in sheets["assets"]:
        if row["code"] == template.source or row.get("parent") in found:
            found[row["code"]] = row
    return list(found.values())


def _types_of(assets: list[example.Row], sheets: _Sheets) -> list[example.Row]:
    codes = {row.get("type") for row in assets}
    return [row for row in sheets["types"] if row["code"] in codes]


def _translated(row: example.Row) -> example.Row:
    worded = (column for column in _WORDED if column in row)
    return row | {column: "\n".join(map(gettext, row[column].splitlines())) for column in worded}
