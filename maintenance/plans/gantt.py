"""The schedule as a Gantt chart: a row for each part, under the machine that its jobs stop."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Min, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from equipment import wording
from equipment.models import Stop
from equipment.models.history import StopKind
from equipment.web.charts import AMBER, BLUE, GREY, PURPLE, RED, TEAL, Chart, label
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.models import Action, Job, Plan

MOST_PARTS = 40
_MOST_JOBS = 1500
_LABEL_LENGTH = 20
_DAY_MS = 86_400_000
_MARKS = {
    Action.REPLACE: (BLUE, "diamond"),
    Action.RESTORE: (PURPLE, "square"),
    Action.SERVICE: (AMBER, "triangle-up"),
    Action.INSPECT: (TEAL, "circle-open"),
}
_COLUMNS = ("id", "asset__code", "action", "date", "latest_date", "late_cause", "stop__asset__code")

# A row's code, the first and last day, and the text on hovering.
_Bar = tuple[str, date, date, str]


def gantt(plan: Plan, jobs: QuerySet[Job]) -> Chart | None:
    soonest = jobs.values("asset").annotate(first=Min("date")).order_by("first", "asset")
    parts = [row["asset"] for row in soonest[: MOST_PARTS + 1]]
    shown = jobs.filter(asset__in=parts[:MOST_PARTS]).order_by("date", "pk")
    found = list(shown.values_list(*_COLUMNS, named=True)[:_MOST_JOBS])
    if not found:
        return None
    rows = _rows(found)
    machines = {job.stop__asset__code for job in found} - {None}
    traces = [*_register_stops(plan, machines, rows), *_slack(found, rows), *_marks(found, rows)]
    first, last = found[0].date, found[-1].date
    margin = timedelta(2) + (last - first) / 40
    layout = {
        "barmode": "overlay",
        "hovermode": "closest",
        "showlegend": True,
        "xaxis": {"type": "date", "range": [first - margin, last + margin]},
        "yaxis": {
            "tickvals": list(rows.values()),
            "ticktext": [_row_label(code, bold=code in machines) for code in rows],
            "range": [len(rows) - 0.5, -0.5],
            "fixedrange": True,
        },
    }
    caption = _("Click a job to see its reasons or to move it. The table below has the same jobs.")
    if len(parts) > MOST_PARTS or len(found) == _MOST_JOBS:
        caption = _("Only the soonest work is drawn. Filter the table below to see the rest here.")
    traces = [trace for trace in traces if trace["x"]]
    return Chart(_("Schedule"), traces, layout, caption=caption, height=170 + 24 * len(rows))


def _rows(jobs: Sequence[Any]) -> dict[str, int]:
    """Each code's row: a machine, then its parts; parts that stop nothing come last."""
    machine_of = {job.asset__code: job.stop__asset__code for job in jobs if job.stop__asset__code}
    codes: list[str] = []
    for part, machine in sorted(machine_of.items(), key=lambda pair: pair[::-1]):
        codes += [machine, part]
    codes += sorted(job.asset__code for job in jobs)
    return {code: row for row, code in enumerate(dict.fromkeys(codes))}


def _row_label(code: str, *, bold: bool) -> str:
    text = label(code if len(code) <= _LABEL_LENGTH else f"…{code[1 - _LABEL_LENGTH :]}")
    return f"<b>{text}</b>" if bold else text


def _register_stops(plan: Plan, machines: set[str], rows: dict[str, int]) -> list[dict[str, Any]]:
    moved = Assumptions.from_json(plan.assumptions)
    bars: dict[str, list[_Bar]] = {kind: [] for kind in StopKind.values}
    stops = Stop.objects.filter(asset__code__in=machines, end__gte=plan.as_of)
    for stop in stops.select_related("asset")[:_MOST_JOBS]:
        start = (stop.pk == moved.stop and moved.stop_start) or stop.start
        end = start + (stop.end - stop.start)
        text = f"{wording.day(start)} – {wording.day(end)} {stop.name}"
        bars[stop.kind].append((stop.asset.code, start, end, text))
    planned = {"color": "#9fd3b4"}
    forbidden = {"color": "#f6d5d2", "pattern": {"shape": "/", "fgcolor": RED, "solidity": 0.15}}
    return [
        _bars(_("Planned stop"), bars[StopKind.PLANNED], rows, planned, 0.8),
        _bars(_("Stop forbidden"), bars[StopKind.FORBIDDEN], rows, forbidden, 0.8),
    ]


def _slack(jobs: Sequence[Any], rows: dict[str, int]) -> list[dict[str, Any]]:
    early: list[_Bar] = []
    late: list[_Bar] = []
    for job in jobs:
        if job.latest_date and job.latest_date != job.date:
            first, last = sorted([job.date, job.latest_date])
            (late if job.late_cause else early).append((job.asset__code, first, last, ""))
    return [
        _bars(_("Until the latest date"), early, rows, {"color": "#c4d7ea"}, 0.3),
        _bars(_("Past the latest date"), late, rows, {"color": RED}, 0.3),
    ]


def _bars(
    name: str, bars: list[_Bar], rows: dict[str, int], marker: dict[str, Any], width: float
) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": label(name),
        "y": [rows[code] for code, *_rest in bars],
        "base": [first for _code, first, _last, _text in bars],
        "x": [((last - first).days + 1) * _DAY_MS for _code, first, last, _text in bars],
        "hovertext": [label(text or name) for *_rest, text in bars],
        "hoverinfo": "text",
        "marker": marker,
        "width": width,
    }


def _marks(jobs: Sequence[Any], rows: dict[str, int]) -> list[dict[str, Any]]:
    address = reverse("job", args=[0])

    def trace(name: Any, chosen: list[Any], field: str, marker: dict[str, Any]) -> dict[str, Any]:
        codes = [getattr(job, field) for job in chosen]
        return {
            "type": "scatter",
            "mode": "markers",
            "name": label(name),
            "x": [job.date for job in chosen],
            "y": [rows[code] for code in codes],
            "hovertext": [label(code) for code in codes],
            "hovertemplate": "%{hovertext}<br>%{x|%-d %b %Y}",
            "marker": marker,
            "meta": {"links": [address.replace("/0/", f"/{job.id}/") for job in chosen]},
        }

    stops = {(job.stop__asset__code, job.date): job for job in jobs if job.stop__asset__code}
    upright = {"symbol": "line-ns", "size": 12, "line": {"width": 3, "color": GREY}}
    return [trace(_("Stop"), list(stops.values()), "stop__asset__code", upright)] + [
        trace(
            action.label,
            [job for job in jobs if job.action == action],
            "asset__code",
            {"color": colour, "symbol": symbol, "size": 9},
        )
        for action, (colour, symbol) in _MARKS.items()
    ]
