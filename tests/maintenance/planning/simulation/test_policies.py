import math

import numpy as np
import pytest
from scipy import integrate, stats

from maintenance.planning.cycles import Cycle
from maintenance.planning.needs import NO_STOP, Need, Unit, Window, Work
from maintenance.planning.risks import DAYS, Risk, Survival, outlooks
from maintenance.planning.simulation import Gauge, Part, compare
from maintenance.planning.simulation._intervals import FixedIntervals
from maintenance.planning.simulation._plant import Plant
from maintenance.planning.simulation._replanning import Replanning
from maintenance.planning.simulation._summary import estimate
from maintenance.planning.simulation._world import Lives, simulate

JOB, FAILURE = 100, 1000
WEIBULL = stats.weibull_min(3, scale=300)


def wearing(life=WEIBULL, gauge=None):
    """Goes by cost, or by its guaranteed life if it has a gauge."""
    survival = Survival(life.sf(DAYS))
    risk = Risk(survival, survival, FAILURE)
    guaranteed = int(life.isf(0.9))
    by_limit, by_cost = (
        {"due": guaranteed, "cycle": Cycle(guaranteed)},
        {"outlooks": outlooks(risk, JOB)},
    )
    return Part(
        Need(1, "W", Work(JOB), 9999, risk=risk, **by_limit if gauge else by_cost), 0, gauge
    )


def calendar(due, every, unit=NO_STOP, **fields):
    return Part(Need(2, "C", Work(JOB, unit=unit), 9999, due=due, cycle=Cycle(every), **fields))


def age_replacement_rate(age):
    cycle = JOB * WEIBULL.sf(age) + FAILURE * WEIBULL.cdf(age)
    return cycle / integrate.quad(WEIBULL.sf, 0, age)[0]


def under_both(parts, weeks):
    """One run under fixed intervals, and one under the plan."""
    plant = Plant(parts, weeks)
    fixed = FixedIntervals(plant, plant.interval, np.full(len(parts), 0.5))
    policies = (fixed, Replanning(plant, 1, lambda share: None))
    return [simulate(plant, Lives(plant, 1, seed=0), policy) for policy in policies]


@pytest.mark.parametrize(("age", "weeks"), [(112, 30), (112, 520), (210, 1040), (math.inf, 2080)])
def test_the_cost_of_an_interval_is_that_of_age_replacement(age, weeks):
    plant = Plant([wearing()], weeks)
    policy = FixedIntervals(plant, np.array([age]), np.ones(1))
    runs = 1_000_000 // weeks
    cost = simulate(plant, Lives(plant, runs, seed=0), policy).cost.mean()
    assert cost / (7 * weeks) == pytest.approx(age_replacement_rate(age), rel=0.02)


@pytest.fixture(scope="module")
def comparison():
    return compare([wearing()], weeks=52, runs=200)


@pytest.mark.parametrize("policy", ["fixed_intervals", "plan"])
def test_a_lone_part_is_run_at_the_optimal_rate(comparison, policy):
    best = 365.25 * min(map(age_replacement_rate, range(90, 140)))
    cost = comparison["measures"][policy]["cost"]
    assert cost["mean"] == pytest.approx(best, abs=cost["margin"])
    assert cost["margin"] < 0.15 * best


def test_run_to_failure_uses_all_of_each_life_and_costs_more(comparison):
    saved = comparison["saved"]["run_to_failure"]["cost"]
    assert comparison["measures"]["run_to_failure"]["life_used"]["mean"] == pytest.approx(1)
    assert saved["mean"] > 5 * saved["margin"]


def test_the_same_lives_make_a_difference_sharper_than_either_cost(comparison):
    paired = comparison["saved"]["fixed_intervals"]["cost"]["margin"]
    assert paired < comparison["measures"]["plan"]["cost"]["margin"]


def test_readings_use_more_of_each_life_without_passing_the_required_risk():
    def tally(error):
        plant = Plant([wearing(gauge=Gauge(error, 0.9, 0))], 260)
        return simulate(plant, Lives(plant, 40, seed=0), Replanning(plant, 40, lambda share: None))

    blind, sharp = tally(100), tally(0.02)
    assert blind.life_used.mean() < 0.7 < 0.9 < sharp.life_used.mean()
    assert sharp.failures.sum() < 0.1 * sharp.costs["jobs"].sum() / JOB


def test_both_policies_share_a_stop():
    unit = Unit(1, "U", 5000)
    parts = [calendar(70, 400, unit), calendar(100, 400, unit)]
    assert [tally.costs["stops"].sum() for tally in under_both(parts, 30)] == [5000, 5000]


def test_both_policies_use_a_planned_stop_before_a_forbidden_one():
    unit = Unit(1, "U", 5000, planned=(Window(35, 48),), forbidden=(Window(49, 200),))
    for tally in under_both([calendar(100, 400, unit)], 30):
        assert (tally.costs["jobs"].sum(), tally.stops.sum()) == (JOB, 0)


def test_a_capital_repair_renews_its_part_under_both_policies():
    part = calendar(100, 400, Unit(1, "U", 5000, (Window(70, 80),)), repairs=[Window(70, 80)])
    for tally in under_both([part], 30):
        assert (tally.costs["jobs"].sum(), tally.stops.sum()) == (JOB, 0)


def test_a_part_with_no_life_model_costs_the_same_under_all_three():
    measures = compare([calendar(28, 70)], weeks=47, runs=2)["measures"].values()
    assert [found["cost"]["mean"] for found in measures] == pytest.approx([JOB * 365.25 / 70] * 3)
    assert [found["life_used"] for found in measures] == [None] * 3


def test_the_margin_is_students():
    assert estimate(np.array([1.0, 2, 3, np.nan])) == pytest.approx(
        {"mean": 2, "margin": 2.4841}, 1e-4
    )
