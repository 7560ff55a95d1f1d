import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from equipment.phrases import Refusal
from reliability.maths.corrosion import corrosion_rates
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import Bend, LearnedPrior, LinearWear, WearPrior

HOUSING = WearPrior(rate_mean=1, rate_sd=0.07, initial_sd=0.2, measurement_sd=0.02)
SLOW = [[0.25, 0.13], [0.5, 0.35], [0.75, 0.59]]
WALL = WearPrior(
    initial_mean=12, initial_sd=0.3, rate_mean=0.4, rate_sd=0.1, measurement_sd=0.1, wander_sd=0.15
)
THINNING = [[1, 11.4], [2.5, 10.7], [3, 10.8], [4, 9.9]]


def follow(prior, limit, path):
    return forecast([prior], limit, Readings.of_paths([path]))


def test_with_no_readings_it_is_the_studys_linear_wear():
    life = forecast([HOUSING], 2).life
    assert life.life([0.9, 0.9999]) == pytest.approx([1.701674, 1.193873])
    assert life.reliability([1.5, 2]) == pytest.approx([0.9865682, 0.5])


def test_sudden_failures_shorten_the_life():
    assert forecast([HOUSING], 2, sudden_rate=0.05).life.life(0.9) == pytest.approx(1.56072)


def test_rising_falling_and_unread_parts_are_forecast_together():
    life = forecast(
        [HOUSING, HOUSING, WALL], [2, 2, 8], Readings.of_paths([SLOW, [], THINNING])
    ).life
    assert life.life(0.5) == pytest.approx([2.231662, 2, 8.425862])
    assert life.rate() == pytest.approx([0.948766, 1, 0.4491092])
    assert life.take([2, 0]).life([0.98, 0.9]) == pytest.approx([6.855192, 2.1338])


def test_surprises_are_the_whitened_readings_in_the_order_given():
    age, value = np.array(THINNING).T
    covariance = 0.09 + 0.01 * np.outer(age, age) + 0.0225 * np.minimum.outer(age, age)
    root = np.linalg.cholesky(covariance + 0.01 * np.eye(4))
    expected = np.linalg.solve(root, 12 - 0.4 * age - value)
    assert follow(WALL, 8, THINNING[::-1]).surprise == pytest.approx(expected[::-1])


def test_the_worst_point_governs():
    readings = Readings.of(2, [1, 1, 0], [1, 1, 1], [0.8, 1.3, 0.8], point=[0, 4, 0])
    life = forecast([HOUSING] * 2, 2, readings).life
    assert life.take([1]).life(0.9) == pytest.approx(follow(HOUSING, 2, [[1, 1.3]]).life.life(0.9))
    assert list(life.worst_points()) == [0, 2]


def test_a_reading_past_the_limit_puts_the_life_before_it():
    result = follow(HOUSING, 2, [[2, 2.5]])
    assert result.reached[0]
    assert result.life.life(0.5) == pytest.approx(1.6, abs=0.01)


@pytest.mark.parametrize(
    "scatter", [{}, {"rate_sd": 0, "measurement_sd": 0}, {"rate_sd": 1, "initial_sd": 0.01}]
)
def test_readings_count_when_scatter_is_omitted(scatter):
    path = [[0.2, 0.43], [0.4, 0.77], [0.4, 0.82], [0.6, 1.2]]
    guaranteed, median = follow(WearPrior(rate_mean=1, **scatter), 2, path).life.life([0.9, 0.5])
    assert median == pytest.approx(1, abs=0.03)
    assert 0.9 < guaranteed < median - 0.01


def test_a_level_below_the_plateau_is_never_reached():
    life = forecast([WearPrior(rate_mean=1, rate_sd=1)], 2).life
    assert life.reliability(np.inf) == pytest.approx(stats.norm.cdf(-1))
    assert life.life(0.1) == np.inf


def test_the_band_meets_the_limit_at_the_lives():
    life = follow(WALL, 8, THINNING).life
    band = life.band(life.life([0.9, 0.5, 0.1]))
    assert [band.low[0], band.median[1], band.high[2]] == pytest.approx([8, 8, 8])


def test_a_bend_makes_exponential_growth_straight():
    bend = Bend(value_power=0, origin=0, low=1, high=8)
    start = 8 - 8 * np.log(8)
    line = HOUSING.model_dump() | {"initial_mean": start, "rate_mean": 8}
    prior = LearnedPrior(**line, bend=bend, freedom=9, siblings=10)
    life = forecast([prior], 8).life
    assert life.life(0.5) == pytest.approx(np.log(8))
    assert life.band(1).median == pytest.approx(np.e)


def test_a_limit_at_the_initial_value_is_refused():
    with pytest.raises(Refusal, match=r"limit: .*nothing to wear"):
        LinearWear.parse({"limit": 0, "rate_mean": 1})


scatters = st.sampled_from([0, 0.01, 0.3, 2])
priors = st.builds(
    WearPrior,
    rate_mean=st.floats(0.1, 3),
    initial_sd=scatters,
    rate_sd=scatters | st.none(),
    wander_sd=scatters,
    measurement_sd=scatters | st.none(),
)
paths = st.lists(
    st.tuples(st.integers(0, 5), st.integers(-9, 30).map(lambda n: n / 9.7)), max_size=5
)


@given(priors, paths)
def test_reliability_never_rises_with_age(prior, path):
    reliability = follow(prior, 2, path).life.reliability(np.geomspace(1e-3, 1e6, 300))
    assert (np.diff(reliability) <= 1e-12).all()


@given(priors, paths)
def test_a_higher_level_never_lengthens_life(prior, path):
    lives = follow(prior, 2, path).life.life([0.1, 0.5, 0.9, 0.999])
    assert (lives[1:] <= lives[:-1]).all()


@given(priors, paths, st.sampled_from([1 / 365.25, 8766]))
def test_a_change_of_time_unit_changes_nothing_else(prior, path, unit):
    rescaled = prior.model_copy(
        update={
            "rate_mean": prior.rate_mean / unit,
            "rate_sd": prior.rate_sd and prior.rate_sd / unit,
            "wander_sd": prior.wander_sd / unit**0.5,
        }
    )
    life = follow(rescaled, 2, [(age * unit, value) for age, value in path]).life.life(0.9)
    assert life / unit == pytest.approx(follow(prior, 2, path).life.life(0.9), rel=1e-3)


def test_corrosion_rates_use_the_larger_rate_and_cap_the_interval():
    rates = corrosion_rates(Readings.of_paths([[[0, 8.64], [4, 8.38], [10, 7.62]]]), 5.08, True, 10)
    assert np.ravel(list(vars(rates).values())) == pytest.approx([0.102, 0.1266667, 20.05263, 10])


def test_corrosion_life_is_endless_spent_or_unknown_at_the_edges():
    paths = [[[0, 9], [1, 9]], [[0, 9], [1, 4]], [[1, 9], [1, 8]], [], [[0, 1], [1, 1], [1, 3]]]
    remaining = corrosion_rates(Readings.of_paths(paths), 5, [1, 1, 1, 1, 0]).remaining_life
    assert remaining == pytest.approx([np.inf, 0, np.nan, np.nan, 3], nan_ok=True)


def test_a_life_is_the_same_to_the_last_bit_alone_and_among_many():
    priors = [WearPrior(rate_mean=1 + n / 7, rate_sd=0.3, initial_sd=0.05) for n in range(100)]
    together = forecast(priors, 2).life.life(0.9)
    alone = [forecast([prior], 2).life.life(0.9)[0] for prior in priors[:20]]
    assert alone == together[:20].tolist()
