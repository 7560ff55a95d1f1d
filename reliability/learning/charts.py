"""The probability plot, and the back-test's forecasts against what happened."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from equipment.phrases import Phrase
from equipment.terms import unit_name
from equipment.web.charts import AMBER, BAND, BLUE, GREY, PURPLE, Chart, axes
from reliability.maths.backtest import Backtest
from reliability.maths.fitting import Fits, paper
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.life_records import Lives

_MOST_POINTS = 400
_PERCENTS = np.array([0.001, 0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9])


def probability_chart(lives: Lives, fits: Sequence[Fits], unit: str = "") -> Chart:
    """On the paper of the first fit, with its 90 % bounds; the others are broken lines."""
    chosen = fits[0]
    ages, failed = lives.plot_points()
    shown = slice(None, None, len(ages) // _MOST_POINTS + 1)
    shares = np.geomspace(min(max(failed.min(), 1e-6) / 2, 0.05), 0.5, 30)
    shares = np.append(shares, 1 - np.geomspace(0.45, min((1 - failed.max()) / 2, 0.1), 20))
    height = paper(chosen.family, shares)
    low, high = chosen.life_bounds(1 - shares)

    def curve(x: Any, name: Phrase, **line: Any) -> dict[str, Any]:
        return {"x": x, "y": height, "name": name, "mode": "lines", "line": line} | _hover(shares)

    bounds = Phrase("90 % bounds")
    traces = [
        curve(low, bounds, width=0) | {"showlegend": False},
        curve(high, bounds, width=0) | {"fill": "tonextx", "fillcolor": BAND},
    ]
    styles = zip(fits, (BLUE, AMBER, PURPLE), ("solid", "dash", "dot"), strict=False)
    for fit, colour, dash in styles:
        name = LIFE_MODELS[fit.family].label
        traces.append(curve(fit.life.life(1 - shares), name, color=colour, dash=dash))
    points = {"x": ages[shown], "y": paper(chosen.family, failed[shown]), "mode": "markers"}
    marks = {"name": Phrase("Failures"), "marker": {"color": "#1b2733"}}
    traces.append(points | marks | _hover(failed[shown]))
    age = Phrase("Age, {unit}", unit=unit_name(unit)) if unit else Phrase("Age")
    layout = axes(age, Phrase("Failed"))
    layout["xaxis"] |= {"type": "log", "minorloglabels": "complete"}
    layout["yaxis"] |= {
        "tickvals": paper(chosen.family, _PERCENTS / 100),
        "ticktext": [Phrase("{share} %", share=share) for share in _PERCENTS.tolist()],
        "zeroline": False,
    }
    by_fit = 1 - chosen.life.reliability(ages)
    return Chart(
        Phrase("Probability plot"),
        traces,
        layout,
        header=[age, Phrase("Failed, %"), Phrase("By the fit, %")],
        rows=np.column_stack([ages, 100 * failed, 100 * by_fit])[shown].tolist(),
        caption=Phrase("The fit is good where the failures follow its line."),
        height=420,
    )


def backtest_chart(result: Backtest, unit: str) -> Chart:
    def points(lives: Any, name: Phrase, **marker: Any) -> dict[str, Any]:
        return {"x": result.life, "y": lives, "name": name, "mode": "markers", "marker": marker}

    ends = [0.9 * result.life.min(), 1.1 * result.life.max()]
    line = {"color": GREY, "dash": "dot"}
    layout = axes(
        Phrase("Real life, {unit}", unit=unit_name(unit)),
        Phrase("Forecast life, {unit}", unit=unit_name(unit)),
    )
    layout["yaxis"]["range"] = [0.5 * ends[0], 1.5 * ends[1]]
    return Chart(
        Phrase("Forecasts against real lives"),
        [
            {"x": ends, "y": ends, "name": Phrase("Exact"), "mode": "lines", "line": line},
            points(result.by_rates, Phrase("Corrosion-rate rule"), color=AMBER, symbol="x-open"),
            points(result.median, Phrase("Median forecast"), color=BLUE),
        ],
        layout | {"hovermode": "closest"},
        caption=Phrase("A point above the line promised more life than the part had."),
        height=380,
    )


def _hover(shares: np.ndarray) -> dict[str, Any]:
    return {"customdata": 100 * shares, "hovertemplate": "%{x:.4~g}: %{customdata:.3~g} %"}
