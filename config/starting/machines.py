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
    codes = {template.source: code}
    assets = []
    for row in sheets["assets"]:
        if row["code"] == template.source:
            own = {"name": name, "parent": parent.code if parent else ""}
            own["usage_per_day"] = "" if usage_per_day is None else str(usage_per_day)
        elif row.get("parent") in codes:
            codes[row["code"]] = f"{code}-{row['code'].removeprefix(f'{template.source}-')}"
            own = {"name": gettext(row["name"]), "parent": codes[row["parent"]]}
        else:
            continue
        assets.append(row | own | {"code": codes[row["code"]], "installed": installed.isoformat()})
    if taken := Asset.objects.filter(code__in=codes.values()).first():
        raise Refusal("There is already an asset with the code {code}.", code=taken.code).at("code")
    missing = {row.get("type") for row in assets} - {
        *PartType.objects.values_list("code", flat=True)
    }
    types = [
        row | {"name": gettext(row["name"])} for row in sheets["types"] if row["code"] in missing
    ]
    example.load({"types": types, "assets": assets})
    return Asset.objects.get(code=code)
