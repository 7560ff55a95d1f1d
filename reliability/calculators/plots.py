"""The few kinds of chart that calculators and studies draw, each with its table."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from equipment.phrases import Phrase
from equipment.web.charts import RED, Chart, axes, label
from reliability.calculators.common import percent
from reliability.maths.arrays import FloatArray
from reliability.maths.distributions import Life

_TABLE_ROWS = 25
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")


def curves(
    title: Any,
    titles: tuple[Any, Any],
    x: ArrayLike,
    series: Mapping[Any, ArrayLike],
    *extra: dict[str, Any],
    log: str = "",
    caption: Any = "",
) -> Chart:
    """Lines over one x, then `extra` traces. `log` holds the letters of logarithmic axes."""
    xs = np.ravel(x)
    lines = {name: np.ravel(y) for name, y in series.items()}
    traces = [
        {"x": xs, "y": y, "name": label(name), "mode": "lines", "line": {"dash": _DASHES[at % 5]}}
        for at, (name, y) in enumerate(lines.items())
    ]
    layout: dict[str, Any] = axes(*titles) | {"showlegend": len(traces) + len(extra) > 1}
    for axis in log:
        layout[f"{axis}axis"] |= {"type": "log", "exponentformat": "power"}
    rows = list(zip(xs.tolist(), *(y.tolist() for y in lines.values()), strict=True))
    rows = rows[:: max(1, (len(rows) - 1) // _TABLE_ROWS)]
    return Chart(title, [*traces, *extra], layout, [titles[0], *lines], rows, caption)


def points(name: Any, x: Any, y: Any, colour: str = RED) -> dict[str, Any]:
    marker = {"size": 9, "color": colour}
    x, y = np.ravel(x), np.ravel(y)
    return {"x": x, "y": y, "name": label(name), "mode": "markers", "marker": marker}


def bars(
    title: Any,
    titles: tuple[Any, Any],
    names: Sequence[Any],
    series: Mapping[Any, ArrayLike],
    caption: Any = "",
) -> Chart:
    """Bars stand by position, so that two of one name stay apart."""
    heights = {name: np.ravel(y).tolist() for name, y in series.items()}
    places, words = list(range(len(names))), [label(name) for name in names]
    hover = {"hovertext": words, "hovertemplate": "%{hovertext}: %{y:.4~g}"}
    traces = [
        {"type": "bar", "x": places, "y": y, "name": label(name), **hover}
        for name, y in heights.items()
    ]
    layout: dict[str, Any] = axes(*titles) | {"showlegend": len(traces) > 1}
    ticks = ["<br>".join(map(label, textwrap.wrap(str(name), 14)[:3])) for name in names]
    every = 1 + len(names) // 16
    layout["xaxis"] |= {"tickvals": places[::every], "ticktext": ticks[::every]}
    rows = list(zip(names, *heights.values(), strict=True))
    return Chart(title, traces, layout, [titles[0], *heights], rows, caption)


def ages_of(life: Life) -> FloatArray:
    """A column of ages over which one part's reliability makes its fall."""
    ends = life.life([[0.9], [0.5], [0.1], [0.01]]).ravel()
    ends = ends[np.isfinite(ends) & (ends > 0)]
    return np.linspace(0, 1.1 * ends.max() if len(ends) else 1, 201)[:, None]


def reliability_chart(life: Life, age_title: Any, levels: Sequence[float] = ()) -> Chart:
    ages, name = ages_of(life), Phrase("Reliability")
    marks = points(Phrase("Guaranteed life"), life.life(np.reshape(levels, (-1, 1))), levels)
    return curves(
        Phrase("Chance of no failure by each age"),
        (age_title, name),
        ages,
        {name: life.reliability(ages)},
        *([marks] if len(levels) else []),
    )


def life_by_level(life: Life, life_title: Any) -> Chart:
    levels = [0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999, 0.9999]
    return bars(
        Phrase("Life against the required reliability"),
        (Phrase("Required reliability"), life_title),
        [percent(level) for level in levels],
        {life_title: life.life(np.reshape(levels, (-1, 1)))},
    )


def distinct(names: Sequence[str]) -> list[str]:
    """Names for series: those that repeat get their position."""
    return [f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]
