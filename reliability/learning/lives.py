"""A type's lives, from its parts' events, each on the part's own clock."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from statistics import median

import numpy as np

from equipment import tree
from equipment.models import Asset, PartType
from equipment.parts import Settings, settings_of
from equipment.phrases import Phrase, Refusal, gettext_noop
from reliability.assessments.loading import histories
from reliability.maths.arrays import floats
from reliability.maths.distributions import FAMILIES
from reliability.maths.histories import History
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.life_models.base import Design
from reliability.maths.life_records import Lives

_OWN_MODEL = gettext_noop("Parts with a life model or life unit of their own: {count}.")
_NO_DESIGN = gettext_noop("Parts whose parameters give no design life: {count}.")
_NO_CLOCK = gettext_noop("Parts whose meter has too few readings: {count}.")
_NO_START = gettext_noop("First lives with no known start: {count}. Give the installation dates.")
_NO_LENGTH = gettext_noop("Failures at age 0, such as a second one on the same day: {count}.")
_TOO_EARLY = gettext_noop("Lives that ended before the records were complete: {count}.")


@dataclass(frozen=True, slots=True)
class ObservedLife:
    """Ages are as they would be under the load that the fit is for."""

    asset: Asset
    start: date
    end: date
    entry: float
    age: float
    failed: bool


@dataclass(eq=False)
class Evidence:
    unit: str
    since: date | None
    # The design median that the ages are scaled to; None for the type's own, or with no design.
    design_median: float | None = None
    loads_differ: bool = False
    observed: list[ObservedLife] = field(default_factory=list)
    _left_out: Counter[str] = field(default_factory=Counter)

    @property
    def failures(self) -> list[ObservedLife]:
        return [life for life in self.observed if life.failed]

    def lives(self) -> Lives:
        rows = floats([(life.age, life.failed, life.entry) for life in self.observed])
        age, failed, entry = rows.reshape(-1, 3).T
        return Lives.of(age, failed, entry=entry)

    def left_out(self) -> list[Phrase]:
        return [Phrase(cause, count=count) for cause, count in self._left_out.items() if count]

    def _add_part(
        self, asset: Asset, settings: Settings, history: History, end: date, load: float
    ) -> None:
        failures = Counter(day for day, kind in history.events if kind == "failure" and day <= end)
        starts = [start for start in history.starts if start <= end]
        if not starts or history.clock is None:
            self._left_out[_NO_CLOCK if starts else _NO_START] += 1
            return
        self._left_out[_NO_START] += not asset.installed
        self._left_out[_NO_START] += sum(day < starts[0] for day in failures)
        self._left_out[_NO_LENGTH] += failures.total() - len(failures)
        self._left_out[_NO_LENGTH] += starts[0] == asset.installed and starts[0] in failures
        days = [*starts, end]
        counts = history.clock.at([day.toordinal() for day in (*days, self.since or days[0])])
        *marks, watched_from = counts.tolist()
        restored = {day for day, kind in history.events if kind == "restoration"}
        for start, stop, zero, last in zip(days, days[1:], marks, marks[1:], strict=False):
            size = load * (settings.restored_life_share if start in restored else 1)
            entry, age = max(watched_from - zero, 0) / size, (last - zero) / size
            failed = stop in failures and stop > start
            if age > entry:
                self.observed.append(ObservedLife(asset, start, stop, entry, age, failed))
            elif self.since and stop <= self.since:
                self._left_out[_TOO_EARLY] += 1
            elif failed:
                self._left_out[_NO_LENGTH] += 1


def evidence(kind: PartType, as_of: date, since: date | None = None) -> Evidence:
    """Preventive renewals, retired and running parts are survivors.

    A life that was under way on `since`, when the records became complete, enters at that age.
    """
    assets = [a for a in kind.assets.order_by("code") if (a.installed or as_of) <= as_of]
    units = Counter(asset.life_unit for asset in assets if asset.life_unit)
    found = Evidence(kind.life_unit or max(units, key=units.__getitem__, default="days"), since)
    pooled = {}
    for asset in assets:
        settings = settings_of(asset)
        if (settings.life_model, settings.life_unit or found.unit) == (kind.life_model, found.unit):
            pooled[asset] = replace(settings, life_unit=found.unit)
    found._left_out[_OWN_MODEL] = len(assets) - len(pooled)

    typical, *medians = design_medians([type_settings(kind, found.unit), *pooled.values()])
    reference = typical or median([each for each in medians if each] or [0])
    if reference and not (typical and kind.life_model in FAMILIES):
        found.design_median = reference
    records = histories(list(pooled), as_of, settings=list(pooled.values()), quantities=())
    retired = tree.retirements()
    for (asset, settings), own in zip(pooled.items(), medians, strict=True):
        if reference and not own:
            found._left_out[_NO_DESIGN] += 1
            continue
        load = own / reference if own else 1.0
        found.loads_differ |= load != 1
        end = min(retired.get(asset.pk, as_of), as_of)
        found._add_part(asset, settings, records[asset.pk], end, load)
    return found


def type_settings(kind: PartType, unit: str) -> Settings:
    """Of a part that overrides nothing."""
    return replace(settings_of(Asset(type=kind)), life_unit=unit)


def design_medians(parts: Sequence[Settings]) -> list[float | None]:
    """For parts of one life model. None where the settings give no finite median."""
    model = LIFE_MODELS.get(parts[0].life_model)
    if model is None:
        return [None] * len(parts)
    keys = [(json.dumps(part.parameters, sort_keys=True), part.duty) for part in parts]
    designs = {}
    for key, part in dict(zip(keys, parts, strict=True)).items():
        try:
            parameters = model.parameters.parse(part.parameters)
        except Refusal:
            continue
        designs[key] = Design(parameters, part.life_unit, part.duty)
    with np.errstate(all="ignore"):
        lives = model.new(list(designs.values())).life(0.5).tolist() if designs else []
    medians = {key: life for key, life in zip(designs, lives, strict=True) if 0 < life < np.inf}
    return [medians.get(key) for key in keys]
