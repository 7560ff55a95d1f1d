"""What must hold for every life model, whatever its parameters and records."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from equipment.models import Asset
from equipment.parts import settings_of
from equipment.terms import DAYS_PER_UNIT
from reliability.assessments.engine import work_out
from reliability.assessments.results import Forecast
from reliability.maths.clocks import Clock
from reliability.maths.histories import History, Series
from reliability.maths.life_models import LIFE_MODELS

NEW, TODAY = date(2020, 1, 1), date(2026, 1, 1)
days = st.integers(0, (TODAY - NEW).days)
levels = st.floats(0.6, 0.9999)
events = st.lists(
    st.tuples(days, st.sampled_from(["inspection", "crack", "repair", "failure"])), max_size=3
)


def readings(values):
    return st.lists(st.tuples(days, values), max_size=5)


def fixed(**values):
    return st.fixed_dictionaries(
        {k: v if isinstance(v, st.SearchStrategy) else st.just(v) for k, v in values.items()}
    )


FAMILY = fixed(shape=st.floats(0.3, 5), scale=st.floats(10, 1e5))
SHELL = fixed(
    base_stresses=[100, 140],
    overload_stress=st.floats(200, 400),
    overload_share=st.floats(0, 0.5),
    strain_variation=st.floats(0, 0.6),
    coolers=50,
)
# In days.
PARAMETERS = {
    "weibull": FAMILY,
    "lognormal": FAMILY,
    "dm": FAMILY,
    "shell-fatigue": SHELL,
    "linear-wear": fixed(
        limit=5,
        rate_mean=st.floats(1e-4, 0.01),
        rate_sd=st.floats(1e-5, 0.01),
        initial_sd=st.floats(0, 0.5),
        measurement_sd=st.floats(0.01, 0.5),
        sudden_rate=st.sampled_from([0, 1e-4]),
    ),
    "strength-load": fixed(
        method="empirical",
        strength=550,
        load=st.floats(10, 200),
        knee_cycles=470,
        cycles_per_hour=10,
        load_variation=st.floats(0.05, 0.15),
    ),
    "bearing-zones": fixed(
        layer_mm=3,
        cycles_per_hour=st.floats(10, 1000),
        cracks=st.integers(1, 2),
        curve=fixed(
            limit=22,
            knee_cycles=1e7,
            exponent=6,
            lg_sd=0.35,
            specimen_volume=1500,
            size_exponent=18,
        ),
        zones=[{"area": 4000, "spectrum": [[20, 1]]}, {"area": 6000, "spectrum": [[17, 1]]}],
    ),
}
RECORDS = fixed(
    events=events, wear=readings(st.floats(0, 6)), dead_coolers=readings(st.integers(0, 50))
)
every_model = pytest.mark.parametrize("model", LIFE_MODELS)


def forecast(model, parameters, level=0.9, unit="days", events=(), **quantities):
    asset = Asset(life_model=model, parameters=parameters, life_unit=unit, reliability=level)
    history = History(NEW, [(NEW + timedelta(days=day), kind) for day, kind in sorted(events)])
    history.clock = Clock.steady(1 / DAYS_PER_UNIT[unit], NEW.toordinal())
    for quantity, pairs in quantities.items():
        if pairs:
            ages, values = np.array(sorted(pairs), dtype=float).T
            series = Series(np.arange(len(ages)), NEW.toordinal() + ages, values)
            history.readings[quantity] = {"": series}
    found = Forecast(asset, settings_of(asset), TODAY, history)
    work_out([found])
    assert found.state != "unknown"
    return found


def in_years(parameters):
    year = DAYS_PER_UNIT["years"]
    factors = {"scale": 1 / year, "rate_mean": year, "rate_sd": year, "sudden_rate": year}
    return {k: v * factors[k] if k in factors else v for k, v in parameters.items()}


@every_model
@settings(max_examples=12)
@given(data=st.data(), records=RECORDS)
def test_reliability_never_rises_with_age(model, data, records):
    life = forecast(model, data.draw(PARAMETERS[model]), **records).life
    chances = life.reliability(np.geomspace(1e-2, 1e7, 400)[:, None])[:, 0]
    assert 0 <= chances[-1] <= chances[0] <= 1
    assert np.diff(chances).max() <= 1e-12


@every_model
@settings(max_examples=12)
@given(data=st.data(), records=RECORDS, pair=st.tuples(levels, levels))
def test_a_higher_level_never_lengthens_life(model, data, records, pair):
    parameters = data.draw(PARAMETERS[model])
    low, high = (forecast(model, parameters, level, **records) for level in sorted(pair))
    assert high.guaranteed_life <= low.guaranteed_life * (1 + 1e-9)


@every_model
@settings(max_examples=12)
@given(data=st.data(), records=RECORDS)
def test_a_change_of_time_unit_changes_nothing_else(model, data, records):
    parameters = data.draw(PARAMETERS[model])
    by_days = forecast(model, parameters, **records)
    by_years = forecast(model, in_years(parameters), unit="years", **records)
    assert by_years.guaranteed_life * 365.25 == pytest.approx(by_days.guaranteed_life, 1e-6)
    assert (by_years.damage, by_years.reliability) == pytest.approx(
        (by_days.damage, by_days.reliability), rel=1e-6, abs=1e-9
    )
    assert (by_years.state, by_years.limit_date) == (by_days.state, by_days.limit_date)


@given(SHELL, levels, st.dictionaries(days, st.tuples(*[st.integers(0, 25)] * 2), max_size=4))
def test_more_dead_coolers_never_lengthen_life(parameters, level, counts):
    fewer = [(day, dead) for day, (dead, _) in counts.items()]
    more = [(day, dead + extra) for day, (dead, extra) in counts.items()]
    long, short = (
        forecast("shell-fatigue", parameters, level, dead_coolers=c) for c in (fewer, more)
    )
    assert short.guaranteed_life <= long.guaranteed_life * (1 + 1e-9)
