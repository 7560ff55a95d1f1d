import pytest

from equipment.phrases import Refusal
from maintenance.planning import solve
from tests.maintenance.planning.solver.problems import part, problem

ONE_JOB = {"life": 4, "due": 1}


@pytest.mark.parametrize(
    ("given", "period", "cause"),
    [
        (problem(part(life=4, first=[])), 0, "overdue"),
        (problem(part(life=4, first=[]), stop_cost=[None, 99, 0, 0]), 1, "overdue"),
        (problem(part(**ONE_JOB, earliest=3)), 3, "lead_time"),
        (problem(part(**ONE_JOB, earliest=40)), None, "lead_time"),
        (problem(part(**ONE_JOB), stop_cost=[None, None, 99, 0]), 2, "forbidden_stop"),
        (problem(part(**ONE_JOB, closed=[0, 1])), 2, "closed"),
        (problem(part(**ONE_JOB), crew_hours=[0, 0, 1, 1]), 2, "crew"),
        (problem(part(**ONE_JOB, trade="fitter"), crews={"fitter": [0, 0, 0, None]}), 3, "crew"),
        (problem(part(**ONE_JOB), budgets=[{"start": 0, "end": 2, "amount": 10}]), 2, "budget"),
    ],
)
def test_an_impossible_job_takes_the_first_period_that_allows_it(given, period, cause):
    plan = solve(given)
    due = len(given["parts"][0]["first"]) - 1
    assert plan["jobs"] == {"a": [] if period is None else [period]}
    assert plan["late"] == {"a": cause}
    assert plan["late_jobs"] == [{"part": "a", "due": due, "period": period, "cause": cause}]


def test_a_plan_within_its_limits_has_three_keys():
    plan = solve(problem(part("a", **ONE_JOB), part("b", life=4, due=0)))
    assert plan == {"jobs": {"a": [0], "b": [0]}, "cost": 12, "lower_bound": pytest.approx(12)}


def test_an_overdue_part_does_not_spoil_the_cost_or_the_bound():
    plan = solve(problem(part("a", life=4, first=[]), part("b", **ONE_JOB)))
    assert (plan["cost"], plan["lower_bound"]) == (12, pytest.approx(12))


def test_one_job_of_higher_priority_goes_before_several_others():
    others = [part(name, life=4, due=0) for name in "abc"]
    safety = part("safety", life=4, due=0, job_hours=3, priority=2)
    plan = solve(problem(*others, safety, crew_hours=[3, 0, 0, 3]))
    assert plan["jobs"] == {"a": [3], "b": [3], "c": [3], "safety": [0]}
    assert plan["late"] == dict.fromkeys("abc", "crew")


def test_a_job_larger_than_any_crew_is_planned_and_reported():
    plan = solve(problem(part(life=4, due=0, job_hours=50), crew_hours=[8] * 4))
    assert (plan["jobs"], plan["late"], plan["contracted"]) == ({"a": [0]}, {"a": "crew"}, ["a"])


def test_a_job_that_may_be_contracted_out_is_not_late():
    plan = solve(problem(part(life=4, due=0, job_hours=50), crew_hours=[8] * 4, contract_out=True))
    assert (plan["jobs"], plan["contracted"], "late" in plan) == ({"a": [0]}, ["a"], False)


def test_a_pinned_job_happens_whatever_the_limits_and_pays_the_dearest_stop():
    pinned = part(life=4, pinned=[2], earliest=3, job_hours=9)
    plan = solve(problem(pinned, stop_cost=[5, 30, None, 5], crew_hours=[9, 9, 1, 9]))
    assert plan == {"jobs": {"a": [2]}, "cost": 31, "lower_bound": pytest.approx(31)}


def test_other_jobs_join_a_pinned_stop_while_the_crew_lasts():
    parts = [part("pin", life=4, pinned=[1]), part("a", **ONE_JOB), part("b", life=4, due=2)]
    assert solve(problem(*parts))["cost"] == 13
    assert solve(problem(*parts, crew_hours=[2] * 4))["cost"] == 23


def test_a_capital_repair_renews_a_part_for_nothing():
    renewed = part(life=2, due=1, pinned=[2], job_cost=[7, 6, 0, 7])
    plan = solve(problem(renewed, stop_cost=0))
    assert (plan["jobs"], plan["cost"]) == ({"a": [1, 2]}, 6)


def test_a_part_that_lives_one_period_has_a_job_in_each():
    assert solve(problem(part(life=1, due=0, unit=None)))["jobs"] == {"a": [0, 1, 2, 3]}


def test_no_parts_cost_nothing():
    assert solve(problem()) == {"jobs": {}, "cost": 0, "lower_bound": 0}


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ([], "problem"),
        ({"periods": 4}, "parts"),
        (problem(part()) | {"periods": 0}, "periods"),
        (problem(part()) | {"periods": 2.5}, "periods"),
        (problem(part(), part()), "parts[1].id"),
        (problem(part(unit="nowhere")), "parts[0].unit"),
        (problem(part(job_cost=-1)), "parts[0].job_cost"),
        (problem(part(job_hours="long")), "parts[0].job_hours"),
        (problem(part(first=None)), "parts[0].first"),
        (problem(part(between=[0, float("nan")])), "parts[0].between[1]"),
        (problem(part(pinned=[4])), "parts[0].pinned"),
        (problem(part(), stop_cost=[1, 1]), "units[0].stop_cost"),
        (problem(part(), stop_cost=[1, 1, -1, 1]), "units[0].stop_cost[2]"),
        (problem(part(), crews={"fitter": [8]}), "crews.fitter"),
        (problem(part(), budgets=[{"start": 0, "end": 3, "amount": 5}] * 2), "budgets[1]"),
        (problem(*[part()] * 700, periods=10_000), "parts"),
    ],
)
def test_a_malformed_problem_is_refused_at_its_place(given, place):
    with pytest.raises(Refusal) as refused:
        solve(given)
    assert refused.value.field == place


def test_negative_seconds_are_refused():
    with pytest.raises(Refusal, match="seconds"):
        solve(problem(part()), -1)
