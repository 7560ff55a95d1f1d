"""The life of every part on any day, from the records up to that day. Nothing is written."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
from django.db.models import QuerySet
from django.utils import timezone

from equipment import tree
from equipment.chunks import chunks
from equipment.models import Asset, Reading
from equipment.parts import Settings, settings_of, with_types
from equipment.phrases import Phrase
from reliability.assessments.engine import find_doubts, work_out
from reliability.assessments.loading import histories
from reliability.assessments.results import Forecast
from reliability.assessments.series import UNSAVED
from reliability.learning import priors
from reliability.maths.arrays import floats
from reliability.maths.distributions import Life
from reliability.maths.histories import History, Series
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.life_models.base import Design
from reliability.maths.life_models.shell_fatigue import DEAD_COOLERS

# Bounds the readings that are in memory at once.
_BATCH = 1000


def forecasts(
    as_of: date, asset_ids: Iterable[int] | None = None, *, reliability: float | None = None
) -> list[Forecast]:
    """For the parts in service on that day, by id. `reliability` raises lower required levels."""
    parts = parts_in_service(as_of).order_by("pk")
    assets = with_types(parts if asset_ids is None else parts.filter(pk__in=list(asset_ids)))
    found: list[Forecast] = []
    for batch in chunks(assets, _BATCH):
        settings = [settings_of(asset) for asset in batch]
        if reliability:
            settings = [replace(s, reliability=max(s.reliability, reliability)) for s in settings]
        records = histories(batch, as_of, settings=settings)
        found += [
            Forecast(a, s, as_of, records[a.pk]) for a, s in zip(batch, settings, strict=True)
        ]
    priors.teach(found)
    work_out(found)
    cracked = [forecast for forecast in found if forecast.crack]
    for forecast in cracked:
        events = [*forecast.history.events, (as_of, "repair")]
        forecast.uncracked = _blank(forecast, replace(forecast.history, events=events))
    work_out([forecast.uncracked for forecast in cracked if forecast.uncracked])
    return found


def forecast_today(asset: Asset) -> Forecast | None:
    """None unless it is a part in service."""
    return next(iter(forecasts(timezone.localdate(), [asset.pk])), None)


def parts_in_service(day: date) -> QuerySet[Asset]:
    return tree.parts().exclude(pk__in=tree.retired_ids(day)).exclude(installed__gt=day)


def with_coolers_repaired(zones: Sequence[Forecast]) -> list[Forecast]:
    """As they would be if no cooler were dead from their day on."""
    repaired = []
    for zone in zones:
        today = zone.as_of.toordinal()
        counted = zone.history.readings.get(DEAD_COOLERS, {})
        points = {point: series[series.days < today] for point, series in counted.items()}
        none_dead = Series(np.array([UNSAVED]), floats(today), floats(0))
        points[""] = Series.joined([points[""], none_dead]) if "" in points else none_dead
        readings = zone.history.readings | {DEAD_COOLERS: points}
        repaired.append(_blank(zone, replace(zone.history, readings=readings)))
    work_out(repaired)
    return repaired


def design_life(settings: Settings) -> Life | None:
    """A new part's life by these settings alone; None with no life model. Raises `Refusal`."""
    model = LIFE_MODELS.get(settings.life_model)
    if model is None:
        return None
    parameters = model.parameters.parse(settings.parameters)
    return model.new([Design(parameters, settings.life_unit, settings.duty)])


def doubt(reading: Reading) -> Phrase | None:
    """Why a reading, saved or not, is unlikely beside the asset's others."""
    asset, pk = reading.asset, reading.pk or UNSAVED
    settings = settings_of(asset)
    history = histories(
        [asset], date.max, settings=[settings], quantities=[reading.quantity], proposed=reading
    )[asset.pk]
    if pk in history.meter_doubts or not settings.life_model:
        return history.meter_doubts.get(pk)
    forecast = Forecast(asset, settings, max([reading.date, *history.starts]), history)
    priors.teach([forecast], stored=True)
    return find_doubts(forecast).get(pk)


def doubts(readings: Sequence[Reading]) -> dict[int, Phrase]:
    """`doubt` for many saved readings, by id. It reads each asset's history once."""
    latest = {r.asset_id: r.date for r in sorted(readings, key=lambda reading: reading.date)}
    assets = with_types(Asset.objects.filter(pk__in=latest))
    settings = [settings_of(asset) for asset in assets]
    quantities = {reading.quantity for reading in readings}
    records = histories(assets, date.max, settings=settings, quantities=quantities)
    modelled = [
        Forecast(a, s, max([latest[a.pk], *records[a.pk].starts]), records[a.pk])
        for a, s in zip(assets, settings, strict=True)
        if s.life_model
    ]
    priors.teach(modelled, stored=True)
    found = [*map(find_doubts, modelled), *(each.meter_doubts for each in records.values())]
    return {pk: cause for some in found for pk, cause in some.items()}


def _blank(forecast: Forecast, history: History) -> Forecast:
    return Forecast(
        forecast.asset,
        forecast.settings,
        forecast.as_of,
        history,
        prior=forecast.prior,
        fitted=forecast.fitted,
    )
