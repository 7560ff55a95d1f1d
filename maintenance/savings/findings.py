"""A comparison in words, tables and charts."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from equipment import wording
from equipment.web.charts import AMBER, BLUE, GREY, RED, TEAL, Chart, axes
from maintenance.planning.simulation import Comparison, Estimate, Measures

_POLICIES = {
    "run_to_failure": _("Run to failure"),
    "fixed_intervals": _("Fixed intervals"),
    "plan": _("This plan"),
}
_AGAINST = {
    "run_to_failure": _("Against run to failure"),
    "fixed_intervals": _("Against fixed intervals"),
}
_COSTS = {
    "jobs": (_("Jobs and readings"), BLUE),
    "stops": (_("Stops"), AMBER),
    "failures": (_("Failures"), RED),
    "ageing": (_("Ageing"), GREY),
}


def _rate(value: float) -> str:
    return wording.number(round(value, 2))


_MEASURES: dict[str, tuple[Any, Callable[[float], str]]] = {
    "cost": (_("Cost a year"), wording.money),
    "stops": (_("Added stops a year"), _rate),
    "failures": (_("Failures a year"), _rate),
    "life_used": (_("Life used"), lambda share: wording.percent(round(share, 3))),
}


def verdicts(comparison: Comparison) -> list[dict[str, Any]]:
    return [
        {"against": against} | _verdict(comparison, policy) for policy, against in _AGAINST.items()
    ]


def _verdict(comparison: Comparison, policy: str) -> dict[str, str]:
    saved, base = _cost(comparison["saved"][policy]), _cost(comparison["measures"][policy])
    size = abs(saved["mean"])
    if size <= saved["margin"]:
        return {
            "headline": gettext("No clear difference"),
            "detail": gettext("The saving lies between {low} and {high} a year.").format(
                low=wording.money(saved["mean"] - saved["margin"]),
                high=wording.money(saved["mean"] + saved["margin"]),
            ),
        }
    cheaper = saved["mean"] > 0
    headline = gettext("Saves {money} a year") if cheaper else gettext("Costs {money} more a year")
    detail = gettext("That is {share} of that policy's cost, and lies between {low} and {high}.")
    return {
        "headline": headline.format(money=wording.money(size)),
        "detail": detail.format(
            share=wording.percent(size / base["mean"] if base["mean"] > 0 else None, 2),
            low=wording.money(size - saved["margin"]),
            high=wording.money(size + saved["margin"]),
        ),
    }


def _cost(measures: Measures) -> Estimate:
    assert measures["cost"]
    return measures["cost"]


def measures_table(comparison: Comparison) -> dict[str, Any]:
    return _table(_POLICIES, comparison["measures"], sign=1)


def differences_table(comparison: Comparison) -> dict[str, Any]:
    """The plan less each baseline."""
    return _table(_AGAINST, comparison["saved"], sign=-1)


def _table(names: dict[str, Any], measures: dict[str, Measures], sign: int) -> dict[str, Any]:
    def cell(found: Estimate | None, show: Callable[[float], str]) -> str:
        if found is None:
            return wording.NOT_KNOWN
        return f"{show(sign * found['mean'] or 0)} ±\u00a0{show(found['margin'])}"

    return {
        "header": [_("Measure"), *names.values()],
        "rows": [
            [title, *(cell(measures[policy][name], show) for policy in names)]
            for name, (title, show) in _MEASURES.items()
        ],
    }


def cost_chart(comparison: Comparison) -> Chart:
    costs = comparison["costs"]
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": list(_POLICIES.values()),
            "y": [costs[policy][kind] for policy in _POLICIES],
            "marker": {"color": colour, "pattern": {"shape": shape, "fillmode": "overlay"}},
        }
        for (kind, (name, colour)), shape in zip(_COSTS.items(), ("", "/", ".", "-"), strict=True)
    ]
    return Chart(
        _("Where the money goes"),
        traces,
        axes(y=_a_year()) | {"barmode": "relative"},
        header=[_("Cost a year"), *_POLICIES.values()],
        rows=[
            [name, *(wording.money(costs[policy][kind]) for policy in _POLICIES)]
            for kind, (name, _colour) in _COSTS.items()
        ],
        caption=_("Ageing is the worth of the life that the parts lost from start to end."),
    )


def saving_chart(comparison: Comparison) -> Chart:
    saved = [_cost(comparison["saved"][policy]) for policy in _AGAINST]
    trace = {
        "type": "bar",
        "x": [_POLICIES[policy] for policy in _AGAINST],
        "y": [one["mean"] for one in saved],
        "error_y": {"array": [one["margin"] for one in saved]},
        "marker": {"color": TEAL},
    }
    return Chart(
        _("What the plan saves against each"),
        [trace],
        axes(y=_a_year()),
        header=[_("Policy"), _("Saving a year"), _("Margin")],
        rows=[
            [_POLICIES[policy], wording.money(one["mean"]), wording.money(one["margin"])]
            for policy, one in zip(_AGAINST, saved, strict=True)
        ],
        caption=_("Whiskers are 95 % confidence intervals. Below zero, the plan costs more."),
    )


def _a_year() -> str:
    return gettext("{currency} a year").format(currency=wording.currency())
