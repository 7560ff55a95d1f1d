"""A plan month by month: its cost, and the load on each crew."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import Sum
from django.utils import formats
from django.utils.translation import gettext as _

from equipment import wording
from equipment.web.charts import AMBER, BLUE, RED, Chart, Link, axes, label
from maintenance.planning.timeline import Timeline
from maintenance.plans import limits
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.models import Plan
from reliability.maths.arrays import FloatArray


class Months:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._timeline = timeline = Timeline(plan.as_of, plan.horizon_days)
        edges = [timeline.date_of(day) for day in timeline.month_edges.tolist()]
        self._firsts = [day.replace(day=1) for day in edges[:-1]]
        self._links = [
            f"{plan.get_absolute_url()}?date_from={first}&date_to={following - timedelta(1)}"
            for first, following in pairwise(edges)
        ]

    def cost_chart(self) -> Chart:
        jobs, stops = (
            self._sums(rows.order_by().values_list("date").annotate(Sum("cost")))
            for rows in (self._plan.jobs.all(), self._plan.stops.all())
        )
        columns = {_("Jobs"): jobs, _("Stops"): stops}
        traces = [self._bars(_("Jobs"), jobs, BLUE), self._bars(_("Stops"), stops, AMBER)]
        return self._chart(_("Cost by month"), traces, columns, wording.currency())

    def load_charts(self) -> list[Chart]:
        """One for each crew, and one for the work that no crew limits."""
        crews = limits.crews(self._timeline, Assumptions.from_json(self._plan.assumptions))
        work: dict[str, list[tuple[date, float]]] = defaultdict(list)
        rows = self._plan.jobs.order_by().values_list("trade", "date").annotate(Sum("hours"))
        for trade, day, hours in rows:
            work[trade if trade in crews else ""].append((day, hours))
        charts = []
        for trade in sorted(work.keys() | crews.keys()):
            columns = {_("Planned"): self._sums(work[trade])}
            traces = [self._bars(_("Planned"), columns[_("Planned")], BLUE)]
            title = _("Hours of work with no crew limit")
            if crew := crews.get(trade):
                hours = crew.hours_per_day * crew.working_days(self._timeline)
                available = np.add.reduceat(hours, self._timeline.month_edges[:-1])
                columns[_("Available")] = available
                line = {"type": "scatter", "mode": "lines", "line": {"color": RED, "shape": "hvh"}}
                traces.append(
                    line | {"name": label(_("Available")), "x": self._firsts, "y": available}
                )
                title = _("Crew load: %(crew)s") % {"crew": trade or _("General crew")}
            charts.append(self._chart(title, traces, columns, _("Hours")))
        return charts

    def _sums(self, amounts: Iterable[tuple[date, float]]) -> FloatArray:
        sums, first = np.zeros(len(self._firsts)), self._plan.as_of
        for when, amount in amounts:
            # A job may have been deferred past the end.
            day = min(when, self._plan.last_day)
            sums[12 * (day.year - first.year) + day.month - first.month] += amount
        return sums

    def _bars(self, name: str, values: FloatArray, colour: str) -> dict[str, Any]:
        return {
            "type": "bar",
            "name": label(name),
            "x": self._firsts,
            "y": values,
            "xhoverformat": "%B %Y",
            "marker": {"color": colour},
            "meta": {"links": self._links},
        }

    def _chart(
        self, title: str, traces: list[dict[str, Any]], columns: dict[str, FloatArray], unit: str
    ) -> Chart:
        rows = [
            [Link(formats.date_format(first, "F Y"), link), *values]
            for first, link, values in zip(
                self._firsts, self._links, np.transpose([*columns.values()]).tolist(), strict=True
            )
        ]
        layout: dict[str, Any] = axes(y=unit) | {"barmode": "stack", "showlegend": True}
        layout["xaxis"] |= {"tickformat": "%b %Y"}
        caption = _("Click a month to see its jobs.")
        return Chart(title, traces, layout, [_("Month"), *columns], rows, caption)
