"""The risk matrix: each part by its chance of failing within a year, and the harm if it does."""

from typing import Any

from django.db.models import Case, Count, IntegerField, Max, QuerySet, When
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext as _

from equipment import wording
from equipment.web.charts import Chart, Link, axes, label
from reliability.assessments.models import Assessment

GRADES = range(1, 6)
# The least chance of each grade of likelihood.
_CHANCES = {5: 0.5, 4: 0.1, 3: 0.01, 2: 0.001, 1: 0.0}
_SHADES = [[0, "#e1f3e8"], [0.5, "#fdefd2"], [1, "#eb9c96"]]


def graded() -> QuerySet[Any]:
    """Parts with `likelihood` and `severity` from 1 to 5, or null where it is not known.

    A part with no severity of its own gets one from its failure cost: 5 within ten times of the
    plant's highest, and one less for each further ten times.
    """
    cost = Coalesce("asset__failure_cost", "asset__type__failure_cost")
    parts = Assessment.objects.filter(is_part=True, alerts=True).annotate(loss=cost)
    highest = parts.aggregate(highest=Max("loss"))["highest"] or 0
    by_cost = [When(loss__gt=highest / 10 ** (6 - grade), then=grade) for grade in (5, 4, 3, 2)]
    return parts.annotate(
        likelihood=Case(*(When(failure_chance__gte=low, then=g) for g, low in _CHANCES.items())),
        severity=Coalesce(
            "asset__severity",
            "asset__type__severity",
            Case(*by_cost, When(loss__gte=0, then=1)),
            output_field=IntegerField(),
        ),
    )


def likelihood_name(grade: int) -> str:
    if grade == 1:
        return f"< {wording.percent(_CHANCES[2])}"
    return f"≥ {wording.percent(_CHANCES[grade])}"


def risk_matrix() -> Chart:
    counted = graded().values_list("likelihood", "severity").annotate(count=Count("pk"))
    counts = {(likelihood, severity): count for likelihood, severity, count in counted}
    cells = sorted((cell for cell in counts if None not in cell), key=sum, reverse=True)
    links = [f"{reverse('risks')}?likelihood={y}&severity={x}" for y, x in cells]
    background = {
        "type": "heatmap",
        "x": list(GRADES),
        "y": list(GRADES),
        "z": [[x + y for x in GRADES] for y in GRADES],
        "colorscale": _SHADES,
        "showscale": False,
        "hoverinfo": "skip",
        "xgap": 3,
        "ygap": 3,
    }
    marks = {
        "mode": "markers+text",
        "x": [x for y, x in cells],
        "y": [y for y, x in cells],
        "text": [counts[cell] for cell in cells],
        "marker": {"size": 32, "color": "#14293d"},
        "textfont": {"color": "#fff"},
        "hoverinfo": "none",
        "meta": {"links": links},
    }
    layout = axes(_("Severity of a failure"), _("Chance within a year"))
    frame = {"tickvals": list(GRADES), "range": [0.5, 5.5], "showgrid": False, "fixedrange": True}
    layout["xaxis"] |= frame
    layout["yaxis"] |= frame | {"ticktext": [label(likelihood_name(grade)) for grade in GRADES]}
    caption = _("Parts, if no job is done. Click a number to list them.")
    if unplaced := sum(count for cell, count in counts.items() if None in cell):
        left_out = _("Left out for want of a life model or a failure cost: %(count)s.")
        caption = f"{caption} {left_out % {'count': unplaced}}"
    return Chart(
        _("Risk matrix"),
        [background, marks],
        layout,
        [_("Chance within a year"), _("Severity of a failure"), _("Parts")],
        [
            [likelihood_name(y), x, Link(counts[y, x], link)]
            for (y, x), link in zip(cells, links, strict=True)
        ],
        caption,
    )
