import numpy as np
import pytest
from scipy import stats

from equipment.phrases import Refusal
from reliability.maths.cracks import CrackMixture
from reliability.maths.distributions import DM, Weibull
from reliability.maths.renewal import failures


@pytest.mark.parametrize("lives", [0.01, 1, 30, 900])
def test_failures_of_an_exponential_life_are_poisson(lives):
    counts = failures(Weibull.of(1, 10), 10 * lives, age=25)
    assert counts.expected == pytest.approx(lives, rel=1e-4)
    assert counts.stock(0.95) == stats.poisson.ppf(0.95, lives)
    assert counts.chances[:2, 0] == pytest.approx(stats.poisson.pmf([0, 1], lives), abs=1e-4)


def test_early_failures_match_a_simulation():
    lives = np.random.default_rng(1).weibull(0.5, (60, 40_000))
    simulated = (lives.cumsum(axis=0) <= 5).sum(axis=0).mean()
    assert failures(Weibull.of(0.5, 1), 5).expected == pytest.approx(simulated, rel=0.01)


def test_parts_counted_together_get_what_each_gets_alone():
    life, horizons = DM.of([0.1, 0.8, 0.3], [50, 900, 4000]), [1000, 2000, 100]
    alone = [failures(life.take([i]), horizons[i], age=40).expected[0] for i in range(3)]
    assert failures(life, horizons, age=40).expected == pytest.approx(alone, abs=1e-8)


def test_a_part_far_past_its_life_fails_at_once():
    assert failures(DM.of(0.01, 100), 250, age=1e5).expected == pytest.approx(3)


def test_successors_may_have_another_life():
    cracked = CrackMixture.of([[(0, 0.01)]])
    assert failures(cracked, 26, new_life=DM.of(0.01, 10)).expected == pytest.approx(3)


def test_no_time_ahead_needs_no_stock():
    assert failures(Weibull.of(2, 10), 0).stock(0.99) == 0


def test_a_horizon_of_too_many_lives_is_refused():
    with pytest.raises(Refusal, match="horizon: The horizon holds more than 5000 lives"):
        failures(Weibull.of(2, 1), 1e9)
