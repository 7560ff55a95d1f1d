"""How often to inspect."""

from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import model_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import AMBER, GREEN, RED, Chart
from reliability.calculators import plots
from reliability.calculators.base import About, Answer, Calculator
from reliability.calculators.common import LifeLaw
from reliability.maths import inspections
from reliability.maths.arrays import floats
from reliability.maths.delay_time import DelayTime, Inspecting
from reliability.maths.inputs import param


class DelayResult(Answer):
    compromise_interval: float | None = param(gettext_noop("Compromise interval"))
    downtime_interval: float | None = param(gettext_noop("Interval of least downtime"))
    downtime: float | None = param(gettext_noop("Least downtime, as a share"))
    cost_interval: float | None = param(gettext_noop("Interval of least cost"))
    cost_rate: float | None = param(gettext_noop("Least cost in a unit of time"))
    half_delay_interval: float = param(gettext_noop("Half the mean delay"))


class DelayTimeInterval(Inspecting, Calculator):
    about = About(
        "delay-time",
        Phrase("Inspection interval by delay time"),
        Phrase("The intervals of least downtime and of least cost. Use one time unit throughout."),
        Phrase(
            "b = (1/δ)·∫ F(t) dt from 0 to δ\ndowntime = (Ti + λ·δ·b·Tf) / (δ + Ti)\n"
            "cost rate = (λ·δ·(b·Cf + (1 − b)·Cr) + Ci) / (δ + Ti)\n"
            "The compromise has the least root sum of squares of both relative excesses."
        ),
        {
            "defect_rate": 0.02,
            "delay": {"distribution": "weibull", "shape": 1, "scale": 120},
            "inspection_time": 0.5,
            "failure_downtime": 6,
            "inspection_cost": 40,
            "repair_cost": 150,
            "failure_cost": 2500,
        },
    )
    Result = DelayResult

    delay: LifeLaw = param(gettext_noop("Delay from a defect to the failure"))

    def _calculate(self) -> DelayResult:
        model = DelayTime(self, self.delay.life())
        quickest, cheapest = model.best(model.downtime), model.best(model.cost_rate)
        if not quickest and not cheapest:
            raise Refusal(
                "No interval is best: inspections are either free, or lose more time and money "
                "than the failures that they prevent."
            )
        warnings = []
        if not quickest:
            warnings.append(
                Phrase("No interval gives the least downtime: inspections take none, or save none.")
            )
        if not cheapest:
            warnings.append(
                Phrase("No interval costs least: inspections cost too little, or save nothing.")
            )
        downtime = model.downtime(floats(quickest)).item() if quickest else None
        if downtime and downtime > 0.2:
            warnings.append(Phrase("The formulas suit a downtime that is a small share of time."))
        both = model.compromise(quickest, cheapest) if quickest and cheapest else None
        return DelayResult(
            compromise_interval=both,
            downtime_interval=quickest,
            downtime=downtime,
            cost_interval=cheapest,
            cost_rate=model.cost_rate(floats(cheapest)) if cheapest else None,
            half_delay_interval=self.delay.life().mean() / 2,
            warnings=warnings,
        )

    def _in_words(self, result: DelayResult) -> Phrase:
        interval = result.compromise_interval or result.cost_interval or result.downtime_interval
        return Phrase(
            "Inspect at intervals of {interval}. The rule of thumb would give {half}.",
            interval=interval,
            half=result.half_delay_interval,
        )

    def _charts(self, result: DelayResult) -> list[Chart]:
        model = DelayTime(self, self.delay.life())
        marked = {
            Phrase("Least downtime"): result.downtime_interval,
            Phrase("Compromise"): result.compromise_interval,
            Phrase("Least cost"): result.cost_interval,
        }
        best = {name: floats(interval) for name, interval in marked.items() if interval}
        intervals = np.geomspace(min(best.values()) / 2, max(best.values()) * 2, 51).ravel()
        downtime, cost = Phrase("Downtime, as a share"), Phrase("Cost in a unit of time")
        marks = [
            plots.points(name, model.downtime(at), model.cost_rate(at), colour)
            for (name, at), colour in zip(best.items(), (GREEN, RED, AMBER), strict=False)
        ]
        shares, rates = model.downtime(intervals), model.cost_rate(intervals)
        title = Phrase("Cost against downtime")
        chart = plots.curves(title, (downtime, cost), shares, {cost: rates}, *marks)
        rows = np.column_stack([intervals, shares, rates])[::2].tolist()
        return [replace(chart, header=[Phrase("Interval"), downtime, cost], rows=rows)]


class RulesResult(Answer):
    interval: float = param(gettext_noop("First interval"))
    times: list[float] = param(gettext_noop("Ages at inspection"))
    matrix_years: int | None = param(
        gettext_noop("Interval by the risk matrix"), unit=gettext_noop("years")
    )


class InspectionRules(Calculator):
    about = About(
        "inspection-rules",
        Phrase("Inspection rules of thumb"),
        Phrase("A series of shrinking intervals, and the interval by the risk matrix."),
        Phrase(
            "δ = √(2 × mean life × inspection cost / loss in a unit of time)\n"
            "Each further interval is the last one times the ratio."
        ),
        {
            "mean_life": 15,
            "inspection_cost": 2000,
            "loss_rate": 9000,
            "failure_probability": 0.0003,
            "severity": 3,
        },
    )
    Result = RulesResult

    mean_life: float = param(gettext_noop("Mean life"), gt=0)
    inspection_cost: float = param(gettext_noop("Cost of an inspection"), gt=0)
    loss_rate: float = param(
        gettext_noop("Loss in a unit of time"),
        help=gettext_noop("While a failure goes unnoticed."),
        gt=0,
    )
    ratio: float = param(
        gettext_noop("Ratio of successive intervals"),
        0.9,
        help=gettext_noop("Usually 0.8 to 0.97."),
        gt=0,
        le=1,
    )
    count: int = param(gettext_noop("Inspections to list"), 5, ge=1, le=1000)
    failure_probability: float | None = param(
        gettext_noop("Failure probability"),
        None,
        help=gettext_noop("For the risk matrix."),
        ge=0,
        le=1,
    )
    severity: int | None = param(
        gettext_noop("Severity"), None, help=gettext_noop("From 1 to 5."), ge=1, le=5
    )

    @model_validator(mode="after")
    def _matrix_needs_both(self) -> Self:
        if (self.failure_probability is None) != (self.severity is None):
            raise Refusal("The risk matrix needs both the probability and the severity.").at(
                "severity" if self.severity is None else "failure_probability"
            )
        return self

    def _calculate(self) -> RulesResult:
        first = inspections.first_interval(self.mean_life, self.inspection_cost, self.loss_rate)
        warnings, years = [], None
        if not 0.8 <= self.ratio <= 0.97:
            warnings.append(Phrase("The ratio is outside the usual 0.8 to 0.97."))
        if first.item() > self.mean_life:
            warnings.append(
                Phrase("The interval exceeds the mean life, so inspecting hardly pays.")
            )
        if self.failure_probability is not None and self.severity:
            years = inspections.matrix_years(self.failure_probability, self.severity)
            if years is None:
                warnings.append(Phrase("The risk matrix schedules no inspection."))
        times = inspections.shrinking_times(first.item(), self.ratio, self.count)
        return RulesResult(interval=first, times=times, matrix_years=years, warnings=warnings)

    def _in_words(self, result: RulesResult) -> Phrase:
        return Phrase("Inspect first at the age of {age}.", age=result.interval)

    def _charts(self, result: RulesResult) -> list[Chart]:
        interval = Phrase("Interval")
        return [
            plots.bars(
                Phrase("The interval before each inspection"),
                (Phrase("Inspection"), interval),
                range(1, self.count + 1),
                {interval: np.diff(result.times, prepend=0)},
            )
        ]
