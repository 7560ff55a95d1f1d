"""The charts of the results page."""

from collections import defaultdict
from datetime import date
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Case, Count, F, Sum, When
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import formats
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from equipment import wording
from equipment.models.history import EventKind
from equipment.web.charts import AMBER, BLUE, RED, TEAL, Chart, Link, axes, label
from maintenance.dashboards.indicators import Period

_COSTLIEST = 10


def time_lost(period: Period) -> Chart | None:
    colours = {EventKind.DOWNTIME: RED, EventKind.SLOW_RUN: AMBER}
    return _by_month(period, _("Time lost by month"), _("Hours"), colours, Sum("hours"))


def renewals(period: Period) -> Chart | None:
    colours = {EventKind.FAILURE: RED, EventKind.REPLACEMENT: BLUE, EventKind.RESTORATION: TEAL}
    return _by_month(period, _("Failures and renewals by month"), _("Events"), colours, Count("pk"))


def _by_month(
    period: Period, title: str, unit: str, colours: dict[EventKind, str], total: Any
) -> Chart | None:
    events = period.events().filter(kind__in=colours)
    sums: dict[date, dict[str, float]] = defaultdict(dict)
    # By day, since SQLite would call back into Python for each event's month.
    for day, kind, value in events.values_list("date", "kind").annotate(value=total):
        month = sums[day.replace(day=1)]
        if value is not None:
            month[kind] = month.get(kind, 0) + value
    months = sorted(sums)
    links = [_events_of(month, period) for month in months]
    traces = [
        {
            "type": "bar",
            "name": kind.label,
            "x": months,
            "y": [sums[month].get(kind) for month in months],
            "marker": {"color": colour},
            "meta": {"links": links},
        }
        for kind, colour in colours.items()
    ]
    rows = [
        [Link(formats.date_format(month, "M Y"), link), *map(sums[month].get, colours)]
        for month, link in zip(months, links, strict=True)
    ]
    layout = axes(y=unit) | {"barmode": "stack", "xaxis": {"tickformat": "%b %Y"}}
    header = [_("Month"), *(kind.label for kind in colours)]
    return Chart(title, traces, layout, header, rows) if months else None


def _events_of(month: date, period: Period) -> str:
    query = {"since": month, "until": month + relativedelta(day=31)}
    return reverse("events", query=query | ({"asset": period.under.code} if period.under else {}))


def costliest(period: Period) -> Chart | None:
    """An event with no cost on record counts at its part's failure cost or job cost."""
    standard = Case(
        When(cost__isnull=False, then=0.0),
        When(kind=EventKind.FAILURE, then=_setting("failure_cost")),
        When(kind__in=[EventKind.REPLACEMENT, EventKind.RESTORATION], then=_setting("job_cost")),
        default=0.0,
    )
    assets = period.events().values("asset", "asset__code", "asset__name")
    sums = assets.annotate(recorded=Sum("cost", default=0.0), estimated=Sum(standard))
    ranked = sums.annotate(total=F("recorded") + F("estimated")).filter(total__gt=0)
    top = list(ranked.order_by("-total")[:_COSTLIEST])
    links = [reverse("asset", args=[row["asset"]]) for row in top]
    names = {"recorded": _("Recorded"), "estimated": _("Estimated")}
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": list(range(len(top))),
            "x": [row[key] for row in top],
            "hovertemplate": "%{x:,.0f}",
            "meta": {"links": links},
        }
        for key, name in names.items()
    ]
    codes = [label(Truncator(row["asset__code"]).chars(22)) + " " for row in top]
    layout = axes(x=wording.currency()) | {
        "barmode": "stack",
        "yaxis": {"tickvals": list(range(len(top))), "ticktext": codes, "autorange": "reversed"},
    }
    rows = [
        [
            Link(f"{row['asset__code']} {row['asset__name']}", link),
            row["recorded"],
            row["estimated"],
        ]
        for row, link in zip(top, links, strict=True)
    ]
    caption = _("Sum of the events' costs. One with no cost is estimated from the part's settings.")
    header = [_("Asset"), *names.values()]
    return Chart(_("Costliest assets"), traces, layout, header, rows, caption, 380) if top else None


def _setting(name: str) -> Coalesce:
    return Coalesce(f"asset__{name}", f"asset__type__{name}", 0.0)
