import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from reliability.maths.distributions import DM, Lognormal, Weibull
from reliability.maths.replacement import cost_rates, optimal_ages
from reliability.maths.wear import forecast
from reliability.maths.wear_inputs import WearPrior


def test_each_part_gets_its_own_age_or_runs_to_failure():
    best = optimal_ages(Weibull.of([2.5, 0.8, 2.5], 1000), 1, [5, 5, 1])
    assert best.age == pytest.approx([493.047, np.inf, np.inf])
    assert best.cost_rate == pytest.approx([0.003462043, 0.004413051, 1 / 887.2638])
    assert best.time_between_failures == pytest.approx([2996.099, 1133.003, 887.2638])


def test_parallel_elements_wear_out_though_each_does_not():
    best = optimal_ages(Weibull.of(1, 10), 1, 20, parallel=2)
    assert [*best.age, *best.mean_life, *best.reliability] == pytest.approx([2.973768, 15, 0.93383])


@pytest.mark.parametrize("ratio", [1e6, 1e12, 1e20])
def test_a_huge_failure_cost_meets_the_asymptote(ratio):
    assert optimal_ages(Weibull.of(2, 1), 1, ratio).age == pytest.approx(ratio**-0.5, rel=1e-4)


def test_a_saving_under_a_hundredth_of_a_percent_is_not_worth_a_job():
    assert list(np.isfinite(optimal_ages(Weibull.of(2, 1), 1, [1.3, 1.5]).age)) == [False, True]


@given(st.sampled_from([Weibull, Lognormal, DM]), st.floats(0.1, 6), st.floats(0.01, 4))
def test_no_age_on_a_fine_grid_is_cheaper(family, shape, lg_ratio):
    life, ages = family.of(shape, 1), np.geomspace(1e-12, 1e3, 30_000)
    alive = life.reliability(ages)
    service = ages[0] + integrate.cumulative_trapezoid(alive, ages, initial=0)
    rates = np.append((alive + 10**lg_ratio * (1 - alive)) / service, 10**lg_ratio / life.mean())
    assert optimal_ages(life, 1, 10**lg_ratio).cost_rate == pytest.approx(rates.min(), rel=2e-4)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
def test_a_change_of_time_unit_changes_nothing_else(unit):
    assert optimal_ages(DM.of(0.1414, 517.6 * unit), 2500, 12000).age / unit == pytest.approx(
        381.5899
    )


def test_wear_that_may_never_reach_its_limit_still_has_an_age():
    life = forecast([WearPrior(rate_mean=1, rate_sd=0.3, initial_sd=0.5)], 2).life
    ages = np.linspace(0.5, 3, 2501)
    cheapest = ages[cost_rates(life, ages, 1, 10).argmin()]
    assert optimal_ages(life, 1, 10).age == pytest.approx(cheapest, abs=1e-3)


def test_a_life_with_no_scatter_is_renewed_at_its_end():
    assert optimal_ages(forecast([WearPrior(rate_mean=1)], 2).life, 1, 10).age == pytest.approx(2)
