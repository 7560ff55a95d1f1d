"""A part's cost against its age at renewal, and against its time between inspections."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from equipment import wording
from equipment.terms import DAYS_PER_UNIT, unit_name
from equipment.web.charts import AMBER, GREY, Chart, axes
from maintenance.plans.lives import renewal_of, share_of_life
from maintenance.strategies.advice import Advice
from reliability.maths.arrays import floats
from reliability.maths.delay_time import DelayTime, Inspecting
from reliability.maths.derived_lives import Scaled
from reliability.maths.distributions import Weibull
from reliability.maths.replacement import cost_rates

_YEAR = DAYS_PER_UNIT["years"]
_MARK = {"mode": "markers", "marker": {"size": 10, "color": AMBER}}


def age_chart(advice: Advice) -> Chart | None:
    best, part, life = advice.optimum, advice.forecast.settings, advice.forecast.new_life
    if best is None or life is None:
        return None
    life = Scaled(life, floats(share_of_life(part)))
    end = min(float(life.life(0.02)[0]), 3 * float(life.life(0.5)[0]))
    if not 0 < end < np.inf:
        return None
    ages = np.linspace(min(end / 10, best.age / 3), end, 80)
    rates = cost_rates(life, ages[:, None], renewal_of(part)[1], part.failure_cost or 0)[:, 0]
    traces: list[dict[str, Any]] = [
        {"x": ages, "y": rates, "mode": "lines", "name": _("Renewed at this age")},
        {
            "x": ages[[0, -1]],
            "y": [best.run_to_failure_rate] * 2,
            "mode": "lines",
            "line": {"dash": "dash", "color": GREY},
            "name": _("Run to failure"),
        },
    ]
    if best.pays:
        traces.append(_MARK | {"x": [best.age], "y": [best.rate], "name": _("Best age")})
    titles = [
        _("Age, %(unit)s") % {"unit": unit_name(part.life_unit)},
        _("%(currency)s for a unit of life") % {"currency": wording.currency()},
    ]
    layout = axes(*titles)
    layout["yaxis"]["range"] = [0, 1.6 * best.run_to_failure_rate]
    rows = np.column_stack([ages, rates])[::8].tolist()
    return Chart(_("Cost against the age at renewal"), traces, layout, titles, rows)


@dataclass(frozen=True)
class Interval:
    name: str
    days: int
    yearly_cost: float
    downtime: float


def inspection_intervals(values: dict[str, float]) -> tuple[list[Interval], Chart]:
    """By the delay-time method, with an exponential delay. `values` are a `DelayForm`'s."""
    terms = Inspecting.parse(
        {
            "defect_rate": values["defects"] / _YEAR,
            "inspection_time": values["inspection_hours"] / 24,
            "failure_downtime": values["failure_hours"] / 24,
            **{name: values[name] for name in ("inspection_cost", "repair_cost", "failure_cost")},
        }
    )
    model = DelayTime(terms, Weibull.of(1, values["delay"]))
    least_downtime, least_cost = model.best(model.downtime), model.best(model.cost_rate)
    named = {
        _("Least cost"): least_cost,
        _("Least downtime"): least_downtime,
        _("Compromise"): least_downtime
        and least_cost
        and model.compromise(least_downtime, least_cost),
        _("Half the mean delay"): values["delay"] / 2,
    }
    whole = {name: max(round(days), 1) for name, days in named.items() if days}
    days = floats(list(whole.values()))
    costs, downtimes = _YEAR * model.cost_rate(days), model.downtime(days)
    found = list(map(Interval, whole, whole.values(), costs.tolist(), downtimes.tolist()))
    curve = np.geomspace(days.min() / 2, days.max() * 2, 60)
    traces = [
        {
            "x": 100 * model.downtime(curve),
            "y": _YEAR * model.cost_rate(curve),
            "text": curve.round(1),
            "mode": "lines",
        },
        _MARK
        | {"x": 100 * downtimes, "y": costs, "text": days, "mode": "markers+text"}
        | {"textposition": "top center"},
    ]
    layout = axes(_("Downtime, %"), _("%(currency)s a year") % {"currency": wording.currency()})
    caption = _("Numbers are the days between inspections.")
    return found, Chart(
        _("Cost against downtime"), traces, layout | {"showlegend": False}, caption=caption
    )
