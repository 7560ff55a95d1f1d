"""What holds for any plant, whatever the solver advises."""

from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from equipment.phrases import Refusal
from maintenance.planning.cycles import Cycle
from maintenance.planning.needs import Crew, Need, Unit, Window, Work
from maintenance.planning.risks import DAYS, Risk, Survival, outlooks
from maintenance.planning.schedule import make_schedule
from maintenance.planning.timeline import Timeline

HORIZON = 70
MONDAY = date(2026, 11, 16)

windows = st.lists(
    st.builds(
        lambda start, days: Window(start, start + days), st.integers(-5, 80), st.integers(0, 25)
    ),
    max_size=2,
).map(tuple)


@st.composite
def plants(draw):
    units = [
        Unit(pk, "M", draw(st.sampled_from([0, 50, 5000])), draw(windows), draw(windows))
        for pk in (1, 2)
    ]
    needs = []
    for pk in range(draw(st.integers(1, 4))):
        work = Work(
            draw(st.sampled_from([0, 100])),
            draw(st.integers(0, 8)),
            "",
            draw(st.sampled_from(units)),
        )
        life = draw(st.integers(3, 60))
        need = Need(pk, f"P{pk}", work, HORIZON, due=draw(st.integers(-5, life)), cycle=Cycle(life))
        need.ready = draw(st.sampled_from([0, 0, 12]))
        needs.append(need)
    first = MONDAY + timedelta(draw(st.integers(0, 6)))
    crews = draw(st.sampled_from([{}, {"": Crew(8)}]))
    budgets = draw(st.sampled_from([{}, {}, {2026: 5200}]))
    return needs, Timeline(first, HORIZON, draw(st.sampled_from([1, 7]))), crews, budgets


@given(plants())
def test_every_limit_is_kept_or_named(plant):
    needs, timeline, crews, budgets = plant
    schedule = make_schedule(*plant)
    warnings = " ".join(map(str, schedule.warnings))
    for need in needs:
        due = need.due
        for job in (job for job in schedule.jobs if job.need is need):
            assert not need.work.unit.forbidden_on(job.day)
            assert need.ready <= job.day < HORIZON
            assert (job.due, job.late) == (due, job.day > due)
            if job.late:
                assert job.obstacles or due < 0
                assert f"{need.code}: the job is late" in warnings
            due = job.day + need.cycle.days
        assert (
            due >= HORIZON
            or f"Its limit is {timeline.date_of(due):%-d %b %Y} and it fits nowhere" in warnings
        )

    hours = Counter()
    for job in schedule.jobs if crews else ():
        assert timeline.date_of(job.day).weekday() < 5
        hours[timeline.period[job.day]] += job.work.hours
    capacity = np.bincount(timeline.period, Crew(8).working_days(timeline)) * 8
    assert all(used <= capacity[period] for period, used in hours.items())
    spent = sum(
        stop.cost + sum(job.work.cost for job in stop.jobs)
        for stop in schedule.stops
        if timeline.date_of(stop.day).year == 2026
    )
    assert spent <= budgets.get(2026, np.inf)


def test_a_plan_with_too_many_jobs_is_refused():
    needs = [Need(pk, "P", Work(), 9132, due=0, cycle=Cycle(1)) for pk in range(100)]
    with pytest.raises(Refusal, match="over 500,000 jobs"):
        make_schedule(needs, Timeline(MONDAY, 9132, 7), {}, {})


def weibull(shape, scale, age=0):
    return Survival(np.exp((age / scale) ** shape - ((age + DAYS) / scale) ** shape))


def test_running_for_ever_costs_the_run_to_failure_rate():
    _, fresh = outlooks(Risk(weibull(3, 100), weibull(3, 100), 1000), 100)
    assert np.diff(fresh.running([2000, 3000])) / 1000 == pytest.approx(1000 / 89.298, rel=1e-3)


def test_expected_failures_agree_with_a_simulation():
    random = np.random.default_rng(1)
    lives = 100 * random.weibull(3, (20_000, 8))
    lives[:, 0] = 100 * (0.6**3 + random.exponential(size=20_000)) ** (1 / 3) - 60
    before = (lives.cumsum(axis=1) < 250).sum(axis=1).mean()
    after = (lives[:, 1:].cumsum(axis=1) < 60).sum(axis=1).mean()
    expected = Risk(weibull(3, 100, age=60), weibull(3, 100), 1).failures(
        [250], np.array([250, 310])
    )
    assert expected == pytest.approx([before, before + after], rel=0.03)
