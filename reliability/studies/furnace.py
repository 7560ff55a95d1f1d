"""The charts of a furnace: its profile by safety index, and its zones' indices over time."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
from django.urls import reverse

from equipment import wording
from equipment.phrases import Phrase
from equipment.web.charts import (
    BLUE,
    GREEN,
    GREY,
    PURPLE,
    RED,
    STATE_COLOURS,
    TEAL,
    Chart,
    Link,
    axes,
    label,
)
from reliability.assessments.models import State
from reliability.maths import safety
from reliability.studies.shell import Zone, past_indices

# A schematic outline, from the hearth up through the bosh, the belly and the shaft to the throat.
_HEIGHTS = (0, 0.17, 0.3, 0.38, 0.9, 1)
_RADII = (0.8, 0.8, 1, 1, 0.66, 0.66)
_SHELL = (0.08, 0.9)
_NEARLY_DUE = (122, 120, 10)
_AMPLE = 0.3  # Half of the guaranteed life is left.
_YEARS_AHEAD = 3
_COLOURS = (BLUE, PURPLE, TEAL, GREY)


def profile(zones: Sequence[Zone]) -> Chart:
    edges = np.linspace(_SHELL[1], _SHELL[0], len(zones) + 1)
    bands = [
        _band(low, high, _colour(zone))
        for zone, high, low in zip(zones, edges, edges[1:], strict=False)
    ]
    names = {
        "x": [0] * len(zones),
        "y": (edges[:-1] + edges[1:]) / 2,
        "text": [_caption(zone, "<br>" if len(zones) < 6 else " · ") for zone in zones],
        "mode": "text",
        "textfont": {"color": "#fff", "size": 13},
        "hoverinfo": "none",
        "meta": {"links": [_link(zone).url for zone in zones]},
    }
    layout = {
        "xaxis": {"visible": False, "range": [-1.05, 1.05], "constrain": "domain"},
        "yaxis": {"visible": False, "range": [0, 1], "scaleanchor": "x", "scaleratio": 3},
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverdistance": 90,
    }
    return Chart(
        Phrase("Profile by safety index"),
        [_band(0, 1, "#dde3e9"), *bands, names],
        layout,
        [Phrase("Zone"), Phrase("State"), Phrase("Safety index")],
        [[_link(zone), State(zone.forecast.state).label, zone.index] for zone in zones],
        Phrase("A scheme, not to scale. A click opens the zone."),
        height=400,
    )


def indices_over_time(zones: Sequence[Zone]) -> Chart:
    traces, rows = [], []
    for number, (zone, past) in enumerate(zip(zones, past_indices(zones), strict=True)):
        ahead, link = _ahead(zone), _link(zone)
        for indices, dash in ((past, "solid"), (ahead, "dot")):
            trace = {"x": [*indices], "y": [*indices.values()], "name": label(_short(zone))}
            trace |= {"mode": "lines", "showlegend": indices is past, "legendgroup": str(number)}
            line = {"dash": dash, "color": _COLOURS[number % len(_COLOURS)]}
            traces.append(trace | {"line": line, "meta": {"links": [link.url] * len(indices)}})
        rows += [[link, day, index] for day, index in (past | ahead).items()]
    zero = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": 0}
    layout = axes("", Phrase("Safety index"))
    layout |= {"showlegend": True, "shapes": [zero | {"line": {"color": RED, "width": 1}}]}
    return Chart(
        Phrase("Safety index over time"),
        traces,
        layout,
        [Phrase("Zone"), Phrase("Date"), Phrase("Safety index")],
        rows,
        Phrase("Dotted: ahead, if nothing changes. At zero the guaranteed life ends."),
        height=400,
    )


def _ahead(zone: Zone) -> dict[date, float | None]:
    now = zone.forecast
    if now.guaranteed_life is None or now.age is None:
        return {}
    days = [now.as_of + timedelta(days=91 * quarter) for quarter in range(4 * _YEARS_AHEAD + 1)]
    used = safety.damage(now.guaranteed_life, now.ages([day.toordinal() for day in days]))
    return dict(zip(days, map(safety.index_of, used), strict=True))


def _colour(zone: Zone) -> str:
    """A serviceable zone fades from green to olive as its index nears zero."""
    if zone.forecast.state != safety.SERVICEABLE or zone.index is None:
        return STATE_COLOURS[zone.forecast.state]
    channels = zip(_NEARLY_DUE, bytes.fromhex(GREEN[1:]), strict=True)
    return "#" + bytes(round(np.interp(zone.index, (0, _AMPLE), ends)) for ends in channels).hex()


def _band(low: float, high: float, colour: str) -> dict[str, Any]:
    heights = np.array([low, *(height for height in _HEIGHTS if low < height < high), high])
    radii = np.interp(heights, _HEIGHTS, _RADII)
    return {
        "x": [*radii, *-radii[::-1], radii[0]],
        "y": [*heights, *heights[::-1], low],
        "mode": "lines",
        "fill": "toself",
        "fillcolor": colour,
        "line": {"color": "#fff", "width": 2},
        "hoverinfo": "skip",
    }


def _caption(zone: Zone, separator: str) -> str:
    state = State(zone.forecast.state).label
    return f"<b>{label(_short(zone))}</b>{separator}{label(state)}: {wording.number(zone.index, 2)}"


def _short(zone: Zone) -> str:
    name = zone.asset.name
    return name if len(name) <= 22 else f"{name[:21]}…"


def _link(zone: Zone) -> Link:
    return Link(zone.asset.name, reverse("shell-study", args=[zone.asset.pk]))
