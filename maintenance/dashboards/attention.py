"""What needs attention in the plant today."""

from datetime import date, timedelta

from django.db.models import Case, F, Q, QuerySet, When
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from equipment.templatetags.resurs import STATES
from equipment.web.charts import STATE_COLOURS, Chart, Link, label
from reliability.assessments.models import Assessment, State
from reliability.maths.safety import WORST_FIRST

_SOON_DAYS = 90
_MOST_SHOPS = 12


def watched() -> QuerySet[Assessment]:
    """Parts, and structures, which can be due while none of their elements is."""
    own_state = Q(is_part=True) | Q(asset__structure=True)
    return Assessment.objects.filter(own_state, alerts=True).select_related("asset")


def past_their_limits() -> QuerySet[Assessment]:
    critical_first = Case(When(state=State.CRITICAL, then=0), default=1)
    found = watched().filter(state__in=[State.CRITICAL, State.DUE])
    return found.order_by(critical_first, F("damage").desc(nulls_last=True), "pk")


def nearing_their_limits(today: date) -> QuerySet[Assessment]:
    soon = today + timedelta(_SOON_DAYS)
    return watched().filter(state=State.SERVICEABLE, limit_date__lte=soon).order_by("limit_date")


def states_by_shop() -> Chart:
    roots = Assessment.objects.filter(asset__parent=None, alerts=True).select_related("asset")
    shops = list(roots.order_by("-critical_parts", "-due_parts", "asset__code")[:_MOST_SHOPS])
    links = [shop.asset.get_absolute_url() for shop in shops]
    places = list(range(len(shops)))
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": STATES[state][0],
            "y": places,
            "x": [shop.counts[state] for shop in shops],
            "text": [shop.counts[state] or "" for shop in shops],
            "textangle": 0,
            "hovertemplate": "%{x}",
            "marker": {"color": STATE_COLOURS[state]},
            "meta": {"links": links},
        }
        for state in WORST_FIRST
    ]
    names = [label(Truncator(shop.asset.name).chars(22)) + " " for shop in shops]
    layout = {
        "barmode": "stack",
        "legend": {"traceorder": "normal"},
        "yaxis": {"tickvals": places, "ticktext": names, "autorange": "reversed"},
    }
    return Chart(
        _("Parts by state"),
        traces,
        layout,
        [_("Shop"), *(STATES[state][0] for state in WORST_FIRST)],
        [
            [Link(shop.asset.name, link), *shop.counts.values()]
            for shop, link in zip(shops, links, strict=True)
        ],
        height=110 + 44 * len(shops),
    )
