"""Which strategy suits each part, and why."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from django.utils import timezone

from equipment import tree
from equipment.models import Asset, Strategy
from equipment.phrases import Phrase
from maintenance.orders.models import WorkOrder
from maintenance.plans.lives import renewal_of, share_of_life
from maintenance.strategies import factors
from maintenance.strategies.evidence import scores_from_records
from maintenance.strategies.models import Scoring, weights
from reliability.assessments.forecasts import forecasts
from reliability.assessments.results import Forecast, grouped
from reliability.maths.arrays import floats
from reliability.maths.replacement import optimal_ages

_SEVERE_HARM, _SEVERE_LOSS, _COSTLY, _MEASURABLE = 4, 5, 3, 2


@dataclass(frozen=True)
class Optimum:
    """`age` is infinite where running to failure is cheapest. Rates are for one life unit."""

    age: float
    rate: float
    run_to_failure_rate: float

    @property
    def pays(self) -> bool:
        return math.isfinite(self.age)

    @property
    def saving(self) -> float:
        return 1 - self.rate / self.run_to_failure_rate


@dataclass(frozen=True)
class Advice:
    forecast: Forecast
    from_records: dict[str, int]
    # A planner's, on the part or on an asset above it.
    given: dict[str, int]
    supervised: bool
    weights: dict[str, float]
    optimum: Optimum | None

    @property
    def scores(self) -> dict[str, int]:
        return self.from_records | self.given

    @property
    def score(self) -> float | None:
        return factors.weighted_mean(self.scores, self.weights)

    @property
    def present(self) -> Strategy | None:
        return (
            Strategy(self.forecast.settings.strategy) if self.forecast.settings.strategy else None
        )

    @property
    def strategy(self) -> Strategy | None:
        return self._verdict[0]

    @property
    def reason(self) -> Phrase:
        return self._verdict[1]

    @cached_property
    def _verdict(self) -> tuple[Strategy | None, Phrase]:
        scores = self.scores
        if self.supervised:
            return Strategy.CALENDAR, Phrase("A regulator supervises it, and sets fixed dates.")
        if scores.get("harm", 0) >= _SEVERE_HARM or scores.get("lost_output", 0) >= _SEVERE_LOSS:
            return Strategy.SAFETY, Phrase("A failure would do severe harm or cause a severe loss.")
        consequences = factors.weighted_mean(scores, self.weights, factors.CONSEQUENCES) or 0
        if scores.get("hidden_condition", 5) <= _MEASURABLE and consequences >= _COSTLY:
            return Strategy.CONDITION, Phrase(
                "Its condition can be measured, and a failure is costly: its consequences score "
                "{score} of 5.",
                score=round(consequences, 1),
            )
        return self._by_cost()

    def _by_cost(self) -> tuple[Strategy | None, Phrase]:
        settings = self.forecast.settings
        if settings.job_cost is None or settings.failure_cost is None:
            return None, Phrase("Give its job cost and its failure cost to get a recommendation.")
        if settings.failure_cost <= renewal_of(settings)[1]:
            return Strategy.RUN_TO_FAILURE, Phrase("A failure costs no more than a planned job.")
        if self.optimum and self.optimum.pays:
            return Strategy.RELIABILITY, Phrase(
                "It wears out, and renewing it at the best age costs {percent} % less than "
                "running it to failure.",
                percent=float(f"{100 * self.optimum.saving:.2g}"),
            )
        if self.optimum:
            return Strategy.RUN_TO_FAILURE, Phrase(
                "No age of renewal is cheaper than its failures."
            )
        if settings.interval and not settings.life_model:
            return Strategy.USAGE if settings.meter else Strategy.CALENDAR, Phrase(
                "A failure costs more than a planned job, and with no life model its interval "
                "decides."
            )
        return None, Phrase("Its life is not known well enough for a recommendation.")


def advise(asset_ids: Sequence[int]) -> dict[int, Advice]:
    """For those that are parts in service."""
    today = timezone.localdate()
    found = forecasts(today, asset_ids)
    deferred = WorkOrder.objects.filter(deferred__gte=timezone.now() - timedelta(365))
    deferrals = Counter(deferred.filter(asset__in=asset_ids).values_list("asset", flat=True))
    optima, scorings, weight_of = _optima(found), inherited_scorings(asset_ids), weights()
    return {
        (pk := forecast.asset.pk): Advice(
            forecast,
            scores_from_records(forecast, deferrals[pk]),
            scorings[pk].scores,
            scorings[pk].supervised,
            weight_of,
            optima.get(pk),
        )
        for forecast in found
    }


def inherited_scorings(asset_ids: Sequence[int]) -> dict[int, Scoring]:
    """Not saved: each asset's own scores over those of the assets above it."""
    lineage = tree.lineage_ids(asset_ids)
    parents = dict(Asset.objects.filter(pk__in=lineage).values_list("pk", "parent"))
    stored = {scoring.asset_id: scoring for scoring in Scoring.objects.filter(asset__in=lineage)}
    merged = {pk: Scoring() for pk in asset_ids}
    for start, scoring in merged.items():
        pk: int | None = start
        while pk:
            if own := stored.get(pk):
                scoring.scores = own.scores | scoring.scores
                scoring.supervised |= own.supervised
            pk = parents.get(pk)
    return merged


def _optima(found: list[Forecast]) -> dict[int, Optimum]:
    """For the job that a plan would choose: a restoration has its own cost and life."""
    priced = [f for f in found if renewal_of(f.settings)[1] and f.settings.failure_cost]
    optima: dict[int, Optimum] = {}
    for members, _present, new in grouped(priced):
        parts = [member.settings for member in members]
        planned, shares = [renewal_of(p)[1] for p in parts], floats([*map(share_of_life, parts)])
        best = optimal_ages(new, planned, [part.failure_cost or 0 for part in parts])
        columns = best.age * shares, best.cost_rate / shares, best.run_to_failure_rate / shares
        for member, *values in zip(members, *columns, strict=True):
            optima[member.asset.pk] = Optimum(*map(float, values))
    return optima
