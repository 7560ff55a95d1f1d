from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import formats
from django.utils.translation import gettext as _

from equipment import wording
from equipment.web.charts import Chart, Link, axes, label
from maintenance.spares.models import Spending
from maintenance.spares.needs import Need

_MOST_SERIES = 6


def spares_by_month(needs: Sequence[Need]) -> Chart:
    months = [month.month for month in needs[0].demand]
    series = {
        Link(need.stock.type.name, need.stock.get_absolute_url()): [
            round(month.planned + month.failures, 2) for month in need.demand
        ]
        for need in needs
    }
    caption = _("Planned replacements and expected failures.")
    return _stacked(_("Spares by month"), months, series, _("Pieces"), caption)


def demand_by_month(need: Need) -> Chart:
    series: dict[Any, list[float]] = {
        _("Planned replacements"): [month.planned for month in need.demand],
        _("Expected failures"): [round(month.failures, 3) for month in need.demand],
    }
    months = [month.month for month in need.demand]
    return _stacked(_("Demand by month"), months, series, _("Pieces"))


def money_by_shop(months: list[date], spending: Sequence[Spending]) -> Chart:
    series: dict[Any, list[float]] = defaultdict(lambda: [0.0] * len(months))
    places = {month: place for place, month in enumerate(months)}
    for row in spending:
        series[Link(row.shop.name, row.shop.get_absolute_url())][places[row.month]] = round(
            row.total
        )
    caption = _("Jobs, stops and expected failures together.")
    return _stacked(_("Budget by month and shop"), months, series, wording.currency(), caption)


def _stacked(
    title: str, months: list[date], series: Mapping[Any, list[float]], unit: str, caption: str = ""
) -> Chart:
    """The largest series get bars of their own, and the table has them all."""
    ranked = sorted((item for item in series.items() if any(item[1])), key=lambda s: -sum(s[1]))
    shown, rest = ranked[:_MOST_SERIES], ranked[_MOST_SERIES:]
    if rest:
        shown.append(
            (_("Others"), [sum(month) for month in zip(*dict(rest).values(), strict=True)])
        )
    traces = [
        {
            "type": "bar",
            "x": months,
            "y": values,
            "name": label(name.text if isinstance(name, Link) else name),
            "meta": {"links": [name.url] * len(months) if isinstance(name, Link) else []},
        }
        for name, values in shown
    ]
    layout = axes(y=unit) | {
        "barmode": "stack",
        "xaxis": {"tickformat": "%b %Y"},
        "showlegend": True,
    }
    header = [_("Name"), *(formats.date_format(month, "M Y") for month in months), _("Total")]
    rows = [[name, *values, sum(values)] for name, values in ranked]
    return Chart(title, traces, layout, header, rows, caption, height=360)
