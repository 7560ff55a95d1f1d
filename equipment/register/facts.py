"""A type's or an asset's settings in words, each with where it comes from."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from equipment import hooks, wording
from equipment.models import Asset, PartType
from equipment.models.register import SETTING_NAMES
from equipment.parts import Settings, settings_of
from equipment.terms import unit_name


@dataclass(frozen=True)
class Fact:
    label: Any
    value: Any
    source: str = ""


def of_type(kind: PartType) -> list[Fact]:
    return _facts(settings_of(Asset(type=kind)), kind, None)


def of_asset(asset: Asset) -> list[Fact]:
    return _facts(settings_of(asset), asset, asset.type)


def _facts(settings: Settings, own: PartType | Asset, inherited: PartType | None) -> list[Fact]:
    facts = []
    for name in SETTING_NAMES:
        value = getattr(settings, name)
        if name == "parameters":
            facts += _parameters(settings, own)
        elif _given(value):
            source = _("from the type") if _given(getattr(inherited, name, None)) else _("default")
            label = Asset._meta.get_field(name).verbose_name  # type: ignore[union-attr]
            facts.append(
                Fact(label, _words(name, settings), "" if _given(getattr(own, name)) else source)
            )
    return facts


def _parameters(settings: Settings, own: PartType | Asset) -> list[Fact]:
    model = hooks.life_models.get(settings.life_model)
    declared = model.model_fields if model else {}
    return [
        Fact(
            _(declared[name].title) if name in declared else name,
            _parameter(value),
            "" if name in own.parameters else _("from the type"),
        )
        for name, value in settings.parameters.items()
    ]


def _parameter(value: Any) -> Any:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_parameter(inner)}" for name, inner in value.items())
    if isinstance(value, list):
        joint = "\n" if any(isinstance(inner, dict) for inner in value) else " "
        return joint.join(
            f"({_parameter(v)})" if isinstance(v, list) else _parameter(v) for v in value
        )
    if isinstance(value, str):
        return str(hooks.choice_labels.get(value, value))
    return wording.number(value, 8) if isinstance(value, float) else wording.anything(value)


def _words(name: str, settings: Settings) -> Any:
    value = getattr(settings, name)
    if name == "life_model":
        return hooks.life_model_labels.get(value, value)
    if name == "life_unit":
        return unit_name(value)
    if name == "interval":
        return wording.amount(value, settings.life_unit)
    if name.endswith("_cost"):
        return wording.money(value)
    choices = getattr(Asset._meta.get_field(name), "choices", None)
    return dict(choices)[value] if choices else wording.anything(value)


def _given(value: Any) -> bool:
    return value is not None and value != ""
