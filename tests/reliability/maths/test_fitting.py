import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from equipment.phrases import Refusal
from reliability.maths.distributions import FAMILIES
from reliability.maths.fitting import fit, fit_one, ranking
from reliability.maths.life_records import LifeRecord, Lives
from reliability.maths.likelihood import Likelihood
from tests.benchmarks.public_data import PUBLISHED_FITS, read_lives

TIMES = np.array([410, 520, 610, 640, 700, 830, 900])
FAILED = [1, 1, 0, 1, 1, 1, 0]
ENTRIES = np.array([0, 300, 0, 450, 0, 600, 700])
families = st.sampled_from(list(FAMILIES))


def numbers(fits):
    return [*fits.shape, *fits.scale]


@pytest.mark.parametrize("name", PUBLISHED_FITS)
def test_public_data_gives_the_published_fits_and_no_other(reference_data, name):
    fits = {each.family: numbers(each) for each in ranking(read_lives(reference_data / name))}
    assert fits == {
        family: pytest.approx(x, rel=1e-5) for family, x in PUBLISHED_FITS[name].items()
    }


def test_late_entry_is_ranked_by_aic():
    fits = ranking(Lives.of(TIMES, FAILED, entry=ENTRIES))
    assert [each.family for each in fits] == ["dm", "lognormal", "weibull"]
    assert [each.aic[0] for each in fits] == pytest.approx([70.56814, 70.58364, 71.17946])


def test_failures_between_inspections_are_fitted():
    fits = fit_one("weibull", Lives.of([1, 10, 100], upper=[10, 100, 1000]))
    assert numbers(fits) == pytest.approx([0.6530559, 73.39314])


def test_a_sample_with_no_fit_leaves_the_others_alone():
    times, failed = [1, 2, 3, 4, 5, 6, 7, 7], [1, 1, 1, 1, 1, 0, 1, 1]
    lives = Lives.of(times, failed, count=[1] * 5 + [100, 1, 1], sample=[0] * 6 + [2, 2])
    assert fit("weibull", lives).shape == pytest.approx([1.215545, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    "lives",
    [
        Lives.of([52, 53, 80, 89, 91], [0, 0, 0, 0, 1]),
        Lives.of([5, 5, 5]),
        Lives.of([1, 2], upper=[4, 5]),
        Lives.of([0, 5], upper=[5, np.inf], count=[3, 7]),
        Lives.of([0, 0], upper=[5, 9]),
    ],
)
def test_lives_with_no_finite_maximum_are_refused(family, lives):
    with pytest.raises(Refusal, match="no finite maximum"):
        fit_one(family, lives)


def test_survivors_alone_are_refused():
    with pytest.raises(Refusal, match="no failures"):
        fit_one("weibull", Lives.of([1, 2], False))


@given(families, st.floats(-30, 30))
def test_a_change_of_time_unit_changes_nothing_else(family, lg_unit):
    unit, plain = 10**lg_unit, fit(family, Lives.of(TIMES, FAILED, entry=ENTRIES))
    fits = fit(family, Lives.of(TIMES * unit, FAILED, entry=ENTRIES * unit))
    assert [*fits.shape, *fits.scale / unit] == pytest.approx(numbers(plain))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_derivatives_are_those_of_the_likelihood(family):
    lives = Lives.of([1, 2, 0, 3], upper=[1, np.inf, 2, 5], entry=[0.5, 0, 0, 1])
    with np.errstate(all="ignore"):
        likelihood = Likelihood(family, lives, 1)
        at, by_mu, by_s = (
            likelihood(*np.array(point)[:, None])[:, 0]
            for point in ([1, -0.2], [1 + 1e-7, -0.2], [1, -0.2 + 1e-7])
        )
    slopes = np.array([by_mu - at, by_s - at]) / 1e-7
    assert at[1:] == pytest.approx([*slopes[:, 0], *slopes[:, 1], slopes[1, 2]], rel=1e-4)


@pytest.mark.parametrize("family", FAMILIES)
def test_ninety_percent_bounds_hold_the_truth_nine_times_in_ten(family):
    truth = FAMILIES[family].of(0.8, 50)
    times = truth.life(np.random.default_rng(1).random((1000, 80)))
    fits = fit(family, Lives.of(np.minimum(times, 70), times < 70, sample=np.c_[:1000]))
    bounds = [fits.shape_bounds(), fits.scale_bounds(), fits.life_bounds(0.9)]
    for (low, high), value in zip(bounds, [0.8, 50, truth.life(0.9)], strict=True):
        assert np.mean((low < value) & (value < high)) == pytest.approx(0.9, abs=0.03)


def test_plot_points_allow_for_survivors_and_late_entry():
    ages, failed = Lives.of([1, 2, 3, 4], [1, 0, 1, 1], entry=[0, 0, 0, 3.5]).plot_points()
    assert list(ages) == [1, 3, 4]
    assert 1 - failed == pytest.approx([3 / 4, 3 / 8, 3 / 16])


def test_plot_points_of_single_inspections_are_the_shares_found_failed():
    lives = Lives.of([0, 1, 0, 2], upper=[1, np.inf, 2, np.inf], count=[200, 800, 600, 400])
    assert lives.plot_points()[1] == pytest.approx([0.2, 0.6], abs=2e-3)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ({}, "either a time"),
        ({"time": 0}, "age 0"),
        ({"lower": 5, "upper": 4}, "Swap"),
        ({"time": 5, "entry": 6}, "entry age"),
    ],
)
def test_an_impossible_record_is_refused(record, cause):
    with pytest.raises(Refusal, match=cause):
        LifeRecord.parse(record)
