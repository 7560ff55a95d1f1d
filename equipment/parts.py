"""A part's settings as they take effect: the asset's own, else its type's, else the default."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from equipment.models.register import SETTING_NAMES, Asset, Cycle, PartType, Strategy
from equipment.terms import DAYS_PER_UNIT, USUAL_METERS

_Asset = TypeVar("_Asset", bound=Asset)
_DEFAULTS: dict[str, Any] = {
    "life_model": "",
    "life_unit": "",
    "cycle": Cycle.FLOATING.value,
    "duty": 1.0,
    "action": "",
    "job_hours": 0.0,
    "trade": "",
    "needs_stop": True,
    "lead_days": 0.0,
    "inspection_cost": 0.0,
    "inspection_hours": 1.0,
    "inspection_needs_stop": False,
    "restored_life_share": 1.0,
    "route": "",
}


@dataclass(frozen=True, slots=True)
class Settings:
    life_model: str
    life_unit: str
    parameters: dict[str, Any]
    strategy: str
    interval: float | None
    cycle: str
    reliability: float
    duty: float
    action: str
    job_cost: float | None
    failure_cost: float | None
    job_hours: float
    trade: str
    needs_stop: bool
    lead_days: float
    inspection_cost: float
    inspection_hours: float
    inspection_needs_stop: bool
    inspection_days: float | None
    restoration_cost: float | None
    restored_life_share: float
    route: str
    severity: int | None

    @property
    def meter(self) -> str:
        """The quantity that the part's clock runs on; empty for calendar time."""
        return "" if self.life_unit in DAYS_PER_UNIT else self.life_unit


def settings_of(asset: Asset) -> Settings:
    """Reads `asset.type`, so select it with the asset when there are many."""
    kind = asset.type
    values: dict[str, Any] = {}
    for name in SETTING_NAMES:
        value = getattr(asset, name)
        if value is None or value == "":
            value = getattr(kind, name, None)
        values[name] = _DEFAULTS.get(name) if value is None or value == "" else value
    # Parameters of another life model mean nothing to the one that the asset chose.
    if kind and kind.life_model in ("", values["life_model"]):
        values["parameters"] = kind.parameters | asset.parameters
    values["strategy"] = values["strategy"] or _implied_strategy(values)
    if values["reliability"] is None:
        values["reliability"] = 0.98 if values["strategy"] == Strategy.SAFETY else 0.9
    return Settings(**values)


def with_types(assets: Iterable[_Asset]) -> list[_Asset]:
    """Reads each type once. On SQLite, `prefetch_related` fails at a thousand of them."""
    assets = list(assets)
    kinds = PartType.objects.in_bulk({asset.type_id for asset in assets} - {None})
    for asset in assets:
        if asset.type_id:
            asset.type = kinds.get(asset.type_id)
    return assets


def is_part(asset: Asset, *, has_children: bool) -> bool:
    """Whether it has a life to assess. A bare leaf counts, so that it shows as unknown."""
    return bool(not has_children or asset.type_id or asset.life_model or asset.interval)


def meter_names() -> set[str]:
    """The quantities that count use: the usual ones, and every life unit that is not of time."""
    overridden = Asset.objects.filter(life_unit__gt="").values_list("life_unit")
    units = {unit for (unit,) in PartType.objects.values_list("life_unit").union(overridden)}
    return {*USUAL_METERS, *units} - {"", *DAYS_PER_UNIT}


def _implied_strategy(values: dict[str, Any]) -> str:
    if values["life_model"] == "shell-fatigue":
        return Strategy.SAFETY.value
    if values["interval"]:
        by_calendar = values["life_unit"] in DAYS_PER_UNIT
        return Strategy.CALENDAR.value if by_calendar else Strategy.USAGE.value
    priced = values["job_cost"] and values["failure_cost"]
    if priced and values["life_model"] not in ("", "linear-wear"):
        return Strategy.RELIABILITY.value
    return Strategy.CONDITION.value if values["life_model"] else ""
