"""The charts of an asset's life panel."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from equipment import wording
from equipment.web.charts import (
    AMBER,
    BAND,
    BLUE,
    GREY,
    RED,
    STATE_COLOURS,
    Chart,
    Link,
    axes,
    label,
)
from reliability.assessments.models import Assessment, PastForecast
from reliability.assessments.results import Forecast, finite
from reliability.maths import safety
from reliability.maths.arrays import FloatArray
from reliability.maths.histories import Series
from reliability.maths.life_models import linear_wear
from reliability.maths.wear_inputs import WearPart

_STEPS = 120
_TABLE_ROWS = 40
_MOST_MARKERS = 400
_MOST_POINTS = 12
_MOST_QUANTITIES = 3
_CENTURY = 36_525


def part_charts(forecast: Forecast, past: Sequence[PastForecast]) -> list[Chart]:
    charts, shown = [], {forecast.settings.meter}
    if forecast.guaranteed_life is not None:
        days = _days(forecast)
        if forecast.part and isinstance(forecast.part.parameters, WearPart):
            charts.append(_wear(forecast, days))
            shown.add(forecast.part.parameters.followed)
        if forecast.lives is not None:
            charts.append(_reliability(forecast, days))
        if finite(forecast.guaranteed_life):
            charts.append(_safety_index(forecast, days))
    others = sorted(forecast.history.readings.keys() - shown)[:_MOST_QUANTITIES]
    charts += [_readings(forecast, quantity) for quantity in others]
    if len(past) > 1 and any(each.limit_date for each in past):
        charts.append(_history(past))
    return charts


def remaining_lives(parts: Sequence[Assessment], today: date) -> Chart:
    """In days, the one scale that all parts share. Each part has a limit date."""
    days = [((part.limit_date or today) - today).days for part in parts]
    links = [part.asset.get_absolute_url() for part in parts]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": days,
        "y": [label(part.asset.code) for part in parts],
        "text": [wording.number(each) for each in days],
        "textposition": "auto",
        "hovertext": [
            label(f"{part.asset.name}: {part.get_state_display()}, {wording.day(part.limit_date)}")
            for part in parts
        ],
        "hoverinfo": "text",
        "marker": {"color": [STATE_COLOURS[part.state] for part in parts]},
        "meta": {"links": links},
    }
    layout = axes(_("Days to the limit date"))
    layout["yaxis"] |= {"autorange": "reversed", "type": "category", "dtick": 1}
    return Chart(
        _("Remaining life of its parts"),
        [bars],
        layout,
        [_("Part"), _("State"), _("Limit date"), _("Days left")],
        [
            [Link(str(part.asset), link), part.get_state_display(), part.limit_date, left]
            for part, link, left in zip(parts, links, days, strict=True)
        ],
        caption=_("The nearest limits first. Click a bar to open the part."),
        height=90 + 24 * len(parts),
    )


def _days(forecast: Forecast) -> FloatArray:
    """From the start of this life to somewhat past its end."""
    assert forecast.started
    guaranteed = forecast.guaranteed_life or 0
    end = forecast.date_at(min(1.25 * (forecast.median_life or guaranteed), 2.5 * guaranteed))
    first, today = forecast.started.toordinal(), forecast.as_of.toordinal()
    last = min(end.toordinal() if end else today + 365, today + _CENTURY)
    last = max(last, today + (today - first) // 10 + 3)
    return np.unique(np.linspace(first, last, _STEPS).round())


def _dates(days: FloatArray) -> list[date]:
    return [date.fromordinal(int(day)) for day in days]


def _line(days: FloatArray, values: Any, name: str, **style: Any) -> dict[str, Any]:
    line = {"color": BLUE} | style
    return {"x": _dates(days), "y": values, "name": label(name), "mode": "lines", "line": line}


def _level(days: FloatArray, value: float, name: str, colour: str) -> dict[str, Any]:
    return _line(days[[0, -1]], [value, value], name, color=colour, dash="dash", width=1.5)


def _by_date(today: date, title: str) -> dict[str, Any]:
    """A layout with a line at today."""
    line = {"color": GREY, "width": 1, "dash": "dot"}
    shape = {"type": "line", "x0": today, "x1": today, "y0": 0, "y1": 1, "yref": "paper"}
    words = {"text": label(_("today")), "x": today, "y": 0, "yref": "paper", "showarrow": False}
    return axes(y=title) | {
        "shapes": [shape | {"line": line}],
        "annotations": [words | {"xanchor": "left", "yanchor": "bottom", "font": {"color": GREY}}],
    }


def _table(days: FloatArray, values: FloatArray) -> list[tuple[date, float]]:
    return list(zip(_dates(days), values.tolist(), strict=True))[:: max(len(days) // 12, 1)]


def _markers(points: dict[str, Series], forecast: Forecast) -> list[dict[str, Any]]:
    doubts = forecast.doubts | forecast.history.meter_doubts
    if len(points) > _MOST_POINTS:
        points = {"": Series.joined(list(points.values()))}
    traces = []
    for point, whole in points.items():
        series = whole[-_MOST_MARKERS:]
        symbols = ["x" if pk in doubts else "circle" for pk in series.ids.tolist()]
        traces.append(
            {
                "x": _dates(series.days),
                "y": series.values,
                "name": label(point or _("Readings")),
                "mode": "markers",
                "marker": {"size": 8, "symbol": symbols},
            }
        )
    return traces


def _last_readings(points: dict[str, Series]) -> list[tuple[date, str, float]]:
    rows = [
        (day, point, value)
        for point, series in points.items()
        for day, value in zip(
            _dates(series.days[-_TABLE_ROWS:]), series.values[-_TABLE_ROWS:].tolist(), strict=True
        )
    ]
    return sorted(rows, key=lambda row: row[0], reverse=True)[:_TABLE_ROWS]


def _wear(forecast: Forecast, days: FloatArray) -> Chart:
    assert forecast.part
    parameters = forecast.part.parameters
    paths = linear_wear.paths(forecast.history, parameters)
    present = [path for path in paths if path.start == forecast.started]
    life = linear_wear.forecast([forecast.part], [present]).life
    band = life.band(forecast.ages(days)[:, None], coverage=0.8)
    points = {path.point: path.series for path in present}
    traces = [
        *_markers(points, forecast),
        _line(days, band.low[:, 0], _("80 % band"), width=0) | {"showlegend": False},
        _line(days, band.high[:, 0], _("80 % band"), width=0)
        | {"fill": "tonexty", "fillcolor": BAND},
        _line(days, band.median[:, 0], _("Forecast")),
        _level(days, parameters.limit, _("Limit"), RED),
    ]
    return Chart(
        _("Readings and forecast"),
        traces,
        _by_date(forecast.as_of, wording.quantity(parameters.followed)),
        [_("Date"), _("Point"), _("Value")],
        _last_readings(points),
        caption=_("The forecast follows the worst point. A cross marks an unlikely reading."),
    )


def _readings(forecast: Forecast, quantity: str) -> Chart:
    points, name = forecast.history.readings[quantity], wording.quantity(quantity)
    layout = axes(y=name)
    layout["xaxis"] |= {"type": "date"}
    header = [_("Date"), _("Point"), _("Value")]
    return Chart(name, _markers(points, forecast), layout, header, _last_readings(points))


def _reliability(forecast: Forecast, days: FloatArray) -> Chart:
    life = forecast.life
    assert life is not None
    chances = 100 * life.reliability(forecast.ages(days)[:, None])[:, 0]
    required = _level(days, 100 * forecast.settings.reliability, _("Required"), AMBER)
    return Chart(
        _("Reliability"),
        [_line(days, chances, _("Reliability")), required],
        _by_date(forecast.as_of, _("Reliability, %")),
        [_("Date"), _("Reliability, %")],
        _table(days, chances),
        caption=_("The chance of no failure by each date."),
    )


def _safety_index(forecast: Forecast, days: FloatArray) -> Chart:
    indices = safety.safety_index(safety.damage(forecast.guaranteed_life or 0, forecast.ages(days)))
    return Chart(
        _("Safety index"),
        [_line(days, indices, _("Safety index")), _level(days, 0, _("Due"), AMBER)],
        _by_date(forecast.as_of, _("Safety index")),
        [_("Date"), _("Safety index")],
        _table(days, indices),
        caption=_("By today's forecast. It reaches 0 when the guaranteed life ends."),
    )


def _history(past: Sequence[PastForecast]) -> Chart:
    steps = {
        "x": [each.as_of for each in past],
        "y": [each.limit_date for each in past],
        "name": label(_("Limit date")),
        "mode": "lines+markers",
        "line": {"shape": "hv", "color": BLUE},
    }
    layout = axes(_("Forecast made on"), _("Limit date"))
    return Chart(
        _("History of the forecast"),
        [steps],
        layout,
        [_("Date"), _("State"), _("Limit date"), _("Rests on")],
        [
            [each.as_of, each.get_state_display(), each.limit_date, each.get_basis_display()]
            for each in reversed(past)
        ][:_TABLE_ROWS],
        caption=_("The limit date, on each day when it moved."),
    )
