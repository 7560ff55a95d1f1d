"""Plotly figures as plain data, each with the table behind it. charts.js draws them."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from django.utils.functional import Promise

from equipment.phrases import Phrase

BLUE, TEAL, AMBER, RED, GREEN, PURPLE, GREY = (
    "#1d5c96", "#0f7f83", "#b26a00", "#b3261e", "#1e7a46", "#6b4fa1", "#6b7683",
)  # fmt: skip
BAND = "rgba(29, 92, 150, 0.16)"
STATE_COLOURS = {"serviceable": GREEN, "due": AMBER, "critical": RED, "unknown": GREY}


@dataclass(frozen=True)
class Link:
    """A cell of a chart's table that leads somewhere."""

    text: Any
    url: str


@dataclass(frozen=True)
class Chart:
    """Show it with `{% chart chart %}`.

    Traces and layout may hold arrays, dates and phrases. Plotly reads tags in its labels, so pass
    users' text through `label`. A click on a point goes to its address in the trace's `meta.links`.
    """

    title: Any
    traces: list[dict[str, Any]]
    layout: dict[str, Any] = field(default_factory=dict)
    header: Sequence[Any] = ()
    rows: Sequence[Sequence[Any]] = ()
    caption: Any = ""
    height: int = 320

    def figure(self) -> dict[str, Any]:
        return _plain({"data": self.traces, "layout": self.layout})


def label(text: object) -> str:
    return html.escape(str(text), quote=False).replace("%{", "%&#123;")


def axes(x: Any = "", y: Any = "") -> dict[str, Any]:
    """A layout with these axis titles."""
    return {"xaxis": {"title": {"text": label(x)}}, "yaxis": {"title": {"text": label(y)}}}


def _plain(value: Any) -> Any:
    match value:
        case dict():
            return {key: _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
        case np.ndarray() | np.generic():
            return _plain(value.tolist())
        case float():
            return float(f"{value:.8g}") if math.isfinite(value) else None
        case date():
            return value.isoformat()
        case Phrase() | Promise():
            return label(value)
    return value
