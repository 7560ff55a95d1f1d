"""The wear paths of a type's parts, in their present and earlier lives."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Exists, OuterRef

from equipment.models import Asset, PartType, Reading
from equipment.parts import Settings, settings_of
from equipment.phrases import Refusal
from reliability.assessments.loading import histories
from reliability.maths.life_models import linear_wear
from reliability.maths.life_models.linear_wear import Path, paths
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import WearPart

WEAR_MODEL = "linear-wear"

_MOST_ASSETS = 100
# These say when a part has failed, not how it wears, so siblings may differ in them.
_FREE = ("limit", "sudden_rate")
# Shares of the allowance for wear, or of the nominal life.
_REAL_PATH = 0.1
_STEP_BACK = 0.5
_LEAP = 2.0


@dataclass(frozen=True, eq=False)
class Sibling:
    """One life of one part."""

    asset: Asset
    start: date
    present: bool
    paths: list[Path]


@dataclass(frozen=True, eq=False)
class Siblings:
    parameters: WearPart
    lives: list[Sibling]

    def readings(self) -> Readings:
        return linear_wear.as_readings([life.paths for life in self.lives])

    def digest(self) -> str:
        readings = self.readings()
        columns = [readings.part, readings.series, readings.age, readings.value]
        return hashlib.sha256(np.hstack([self.parameters.limit, *columns]).tobytes()).hexdigest()


def wears_like(kind: PartType, settings: Settings) -> bool:
    """Whether the part keeps its type's unit, quantity and prior."""

    def prior(parameters: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in parameters.items() if name not in _FREE}

    same_model = settings.life_model == kind.life_model == WEAR_MODEL
    same_unit = settings.life_unit == kind.life_unit
    return same_model and same_unit and prior(settings.parameters) == prior(kind.parameters)


def siblings(kind: PartType, as_of: date) -> Siblings:
    """From the records up to that day, retired parts included. Raises `Refusal`."""
    if kind.life_model != WEAR_MODEL:
        raise Refusal("Only a type with the life model “linear-wear” has a wear forecast.")
    read = Reading.objects.filter(asset=OuterRef("pk"), date__lte=as_of, voided=False)
    assets = kind.assets.filter(Exists(read))
    # Spread evenly over the codes, so that the same records always give the same choice.
    ids = [pk for _, pk in sorted(assets.values_list("code", "pk"))]
    ids = ids[:: len(ids) // (2 * _MOST_ASSETS) + 1]
    chosen = sorted(kind.assets.filter(pk__in=ids), key=lambda asset: asset.code)
    chosen = [asset for asset in chosen if wears_like(kind, settings_of(asset))]
    chosen = chosen[:: len(chosen) // (_MOST_ASSETS + 1) + 1]
    own = settings_of(chosen[0]).parameters if chosen else {"limit": 1}
    parameters = WearPart.parse(own | kind.parameters)
    records = histories(chosen, as_of, quantities=[parameters.followed])
    lives = []
    for asset in chosen:
        by_start = defaultdict(list)
        for path in paths(records[asset.pk], parameters):
            if _is_sound(path, parameters):
                by_start[path.start].append(path)
        lives += [
            Sibling(asset, start, start == records[asset.pk].starts[-1], by_start[start])
            for start in sorted(by_start)
        ]
    return Siblings(parameters, lives)


def _is_sound(path: Path, parameters: WearPart) -> bool:
    """Long enough to show a rate, with no sign of a typing error or an unrecorded renewal."""
    worn = (path.series.values - parameters.initial_mean) / (
        parameters.limit - parameters.initial_mean
    )
    shown = max(worn.max(), path.ages[-1] / parameters.nominal_life) >= _REAL_PATH
    steps = np.diff(worn, prepend=0)
    smooth = steps.min() > -_STEP_BACK and steps.max() < _LEAP
    return bool(path.ages[-1] > path.ages[0] and shown and smooth)
