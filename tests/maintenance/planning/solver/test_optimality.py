import copy
import json
import math
import subprocess
import sys

import numpy as np
import pytest

from maintenance.planning import solve
from tests.maintenance.planning.solver import problems


@pytest.mark.parametrize("extended", [False, True])
def test_tiny_problems_agree_with_brute_force(extended):
    feasible = 0
    for seed in range(50):
        problem = problems.tiny(seed, extended=extended)
        plan, least = solve(problem), problems.least_cost(problem)
        assert ("late" in plan) == (least == math.inf), seed
        assert plan["lower_bound"] <= min(least, plan["cost"]), seed
        if least < math.inf:
            feasible += 1
            assert plan["cost"] == problems.cost_of(problem, plan["jobs"]) == least, seed
    assert 10 < feasible < 45


def test_the_chalmers_problem_costs_762():
    plan = solve(problems.chalmers(), 3)
    assert plan["cost"] == problems.cost_of(problems.chalmers(), plan["jobs"]) == 762


def test_one_unit_over_a_year_is_proven_optimal():
    problem = problems.plant(1, 20, 52, seed=1)
    plan = solve(problem)
    assert plan["lower_bound"] == pytest.approx(problems.cost_of(problem, plan["jobs"]))


@pytest.mark.parametrize("size", [(10, 8, 20), (40, 6, 20)])
def test_a_tight_crew_is_kept_to_near_the_bound(size):
    problem = problems.plant(*size, seed=2, crew_load=0.6)
    plan = solve(problem, 1)
    assert plan["cost"] == pytest.approx(problems.cost_of(problem, plan["jobs"]))
    assert plan["lower_bound"] <= plan["cost"] < 1.01 * plan["lower_bound"]
    assert plan["cost"] > solve(problem | {"crew_hours": None}, 0.5)["cost"]


def test_a_crew_with_no_hour_to_spare_is_not_called_late():
    hours = [7, 3, 6, 4, 5, 5, 8, 2, 5, 3, 2, 4, 4, 2]
    parts = [problems.part(i, life=6, due=5, job_hours=h) for i, h in enumerate(hours)]
    problem = problems.problem(*parts, periods=6, crew_hours=[10] * 6)
    assert problems.cost_of(problem, solve(problem)["jobs"]) == 6 * 10 + len(hours)


def test_a_budget_that_binds_is_kept_and_raises_the_bound():
    problem = problems.plant(4, 8, 26, seed=2)
    free = solve(problem)
    problem["budgets"] = [{"start": 0, "end": 26, "amount": 16_000}]
    plan = solve(problem, 1)
    assert plan["cost"] == pytest.approx(problems.cost_of(problem, plan["jobs"]))
    assert free["cost"] < plan["lower_bound"] <= plan["cost"] < 1.05 * plan["lower_bound"]


def test_no_time_still_gives_a_valid_plan():
    problem = problems.plant(3, 5, 20, seed=3, crew_load=0.3)
    plan = solve(problem, 0)
    assert plan["lower_bound"] <= plan["cost"]
    assert plan["cost"] == pytest.approx(problems.cost_of(problem, plan["jobs"]))


def test_arrays_give_the_same_plan_as_lists_and_neither_is_changed():
    lists = problems.plant(4, 6, 20, seed=4, crew_load=0.7)
    arrays = copy.deepcopy(lists)
    for part in arrays["parts"]:
        part |= {name: np.array(part[name]) for name in ("first", "between", "last")}
    before = repr((lists, arrays))
    assert solve(arrays, 0.4) == solve(lists, 0.4)
    assert repr((lists, arrays)) == before


def test_another_process_without_django_gives_the_same_plan():
    problem = problems.plant(4, 6, 20, seed=5, crew_load=0.7)
    script = (
        "import json, sys; sys.modules['django'] = None; from maintenance.planning import solve; "
        "json.dump(solve(json.load(sys.stdin), 0.4), sys.stdout)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script], input=json.dumps(problem), text=True
    )
    assert json.loads(printed) == solve(problem, 0.4)


def test_progress_rises_to_one():
    shares = []
    solve(problems.plant(3, 5, 20, seed=3, crew_load=0.5), 0.3, shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.1
    assert shares[-1] == 1
