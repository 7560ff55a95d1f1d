import numpy as np
import pytest

from equipment.phrases import Refusal
from reliability.maths.backtest import backtest, crossings, trial
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import Bend
from reliability.maths.wear_learning import learn
from tests.benchmarks.public_data import read_paths
from tests.benchmarks.simulated_paths import simulate


def fleet(shape, parts, seed=0):
    return simulate(shape, parts, np.random.default_rng(seed))


def lives(siblings, limit, own=()):
    prior = learn(Readings.of_paths(siblings), limit)
    return forecast([prior], limit, Readings.of_paths([own])).life.life([0.9, 0.5])


def test_a_straight_fleet_gives_back_its_rate_and_a_tenth_more_scatter():
    prior = learn(Readings.of_paths(fleet("straight", 100)), 1)
    assert prior.bend == Bend()
    learned = [prior.rate_mean, prior.rate_sd, prior.measurement_sd]
    assert learned == pytest.approx([1.02, 1.1 * 0.2, 1.1 * 0.015], rel=0.06)


@pytest.mark.parametrize(("shape", "power"), [("slowing", 0.5), ("quickening", 2)])
def test_the_power_of_time_is_learned(shape, power):
    prior = learn(Readings.of_paths(simulate(shape, 8, np.random.default_rng(0), noise=0.003)), 1)
    assert prior.bend.time_power == pytest.approx(power, rel=0.05)


@pytest.mark.parametrize("shape", ["exponential", "running-in", "levelling"])
def test_bent_paths_are_forecast_far_better_than_by_corrosion_rates(shape):
    new = Readings.of_paths(fleet(shape, 100, seed=1))
    worn = np.flatnonzero(np.isfinite(crossings(new, 1, False)))
    result = trial(learn(Readings.of_paths(fleet(shape, 12)), 1), new, 1, False, worn)
    assert result.error(result.median) < min(0.07, result.error(result.by_rates) / 2)
    assert result.held() > 0.85


@pytest.mark.parametrize(("unit", "start", "size"), [(8766, 0, 1e-3), (1e-4, 12, -4)])
def test_units_and_direction_change_nothing_else(unit, start, size):
    own, *siblings = fleet("quickening", 7)
    first, *others = (path * [unit, size] + [0, start] for path in [own, *siblings])
    rescaled = lives(others, start + size, first[:5]) / unit
    assert rescaled == pytest.approx(lives(siblings, 1, own[:5]), rel=2e-3)


def test_fewer_siblings_guarantee_less():
    three = fleet("straight", 3)
    assert lives(three, 1)[0] < 0.95 * lives(three * 10, 1)[0]


@pytest.mark.parametrize(("start", "rate", "life"), [(0, 2, 5), (2, 1, 8)])
def test_a_uniform_fleet_does_not_hide_a_part_unlike_it(start, rate, life):
    ages, random = np.arange(10), np.random.default_rng(0)
    siblings = [np.c_[ages, ages + (ages > 0) * random.normal(0, 0.1, 10)] for _ in range(20)]
    own = [[age, start + rate * age] for age in range(4)]
    assert lives(siblings, 10, own)[1] == pytest.approx(life, rel=0.02)


def test_exact_lines_are_learned():
    siblings = [[[age, rate * age] for age in range(5)] for rate in (0.9, 1, 1.1)]
    assert lives(siblings, 10, [[1, 1.25], [2, 2.5]])[1] == pytest.approx(8, rel=1e-3)


@pytest.mark.parametrize(
    ("siblings", "cause"),
    [
        ([], "Too little"),
        ([[[0, 0], [1, 1], [2, 2]]], "Too little"),
        ([[[1, 1]], [[1, 2]], [[1, 2], [1, 3]]], "Too little"),
        ([[[0, 1], [1, 1]], [[0, 1], [2, 1]]], "do not move"),
        ([[[0, 1], [1, 1]], [[0, 2], [2, 2]]], "do not move"),
        ([[[0, 3], [1, 2]], [[0, 3], [2, 2]]], "do not move"),
    ],
)
def test_siblings_that_teach_nothing_are_refused(siblings, cause):
    with pytest.raises(Refusal, match=cause):
        learn(Readings.of_paths(siblings), 5)


def test_a_life_ends_where_its_first_point_crosses_the_limit():
    readings = Readings.of(2, [0, 0, 0, 0, 1], [1, 3, 1, 3, 1], [9, 7, 9, 5, 9], [0, 0, 1, 1, 0])
    assert list(crossings(readings, 8, falling=True)) == [1.5, np.inf]


@pytest.mark.parametrize(
    ("name", "limit", "error", "rule"),
    [("deg_gaas_laser.csv", 6, 0.085, 0.115), ("deg_alloy_a_crack.csv", 1.25, 0.04, 0.161)],
)
def test_the_back_test_on_real_paths_meets_its_targets(reference_data, name, limit, error, rule):
    result = backtest(Readings.of_paths(read_paths(reference_data / name)), limit)
    assert result.error(result.median) <= error
    assert result.held() >= 0.88
    assert result.error(result.by_rates) == pytest.approx(rule, abs=5e-4)
