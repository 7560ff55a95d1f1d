"""The solver beside a plain arc-flow model on HiGHS, with the same time for each.

python -m tests.benchmarks.solver [--seconds S] [--large] [FOLDER]

FOLDER holds problems as JSON files, each with its best known cost under "best".
"""

import argparse
import json
import math
import resource
import time
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

from maintenance.planning import solve
from tests.maintenance.planning.solver.problems import chalmers, cost_of, plant

# Units, parts on each, periods, seed, and the crew's load.
SEEDED = [(1, 10, 52, 1), (1, 30, 52, 2), (1, 20, 104, 3), (4, 10, 52, 4, 0.3), (6, 10, 52, 5, 0.5)]
LARGE = [((500, 20, 52, 6, 0.6), 60), ((3, 10, 365, 7), 5), ((3, 10, 1305, 8), 25)]


def arcs_of(part, periods):
    """(start, end, running cost), where −1 is now."""
    yield from ((-1, end, cost) for end, cost in enumerate(part["first"][: periods + 1]))
    for start in range(periods):
        spans = enumerate(part["between"][: periods - start - 1], start=1)
        yield from ((start, start + span, cost) for span, cost in spans)
        if periods - start <= len(part["last"]):
            yield start, periods, part["last"][periods - start - 1]


def highs(problem, seconds):
    """One binary for each stop and each run of a part. Returns the best cost found, if any."""
    periods, crew = problem["periods"], problem["crew_hours"]
    costs, upper, entries, rows, stops = [], [], [], {}, {}

    def add(row, value, low=0, high=0):
        entries.append((value, rows.setdefault(row, (len(rows), low, high))[0], len(costs) - 1))

    for unit in problem["units"]:
        for t, cost in enumerate(unit["stop_cost"]):
            stops[unit["id"], t] = len(costs)
            costs.append(cost or 0)
            upper.append(cost is not None)
    for p, part in enumerate(problem["parts"]):
        for start, end, cost in arcs_of(part, periods):
            costs.append(cost + part["job_cost"] * (end < periods))
            upper.append(True)
            add(("flow", p, start), 1, start < 0, start < 0)
            if end < periods:
                add(("flow", p, end), -1)
                if part["unit"] is not None:
                    add(("stop", p, end, part["unit"]), 1, -math.inf)
                if crew:
                    add(("crew", end), part["job_hours"], 0, crew[end])
    entries += [
        (-1, row[0], stops[key[3], key[2]]) for key, row in rows.items() if key[0] == "stop"
    ]
    values, *cells = zip(*entries, strict=True)
    _, low, high = np.array(list(rows.values()), dtype=float).T
    found = optimize.milp(
        costs,
        constraints=(sparse.csr_array((values, cells), (len(rows), len(costs))), low, high),
        integrality=1,
        bounds=(0, np.array(upper, dtype=float)),
        options={"time_limit": seconds},
    )
    return found.fun


def ours(problem, seconds):
    start = time.process_time()
    plan = solve(problem, seconds)
    took = time.process_time() - start
    assert math.isclose(cost_of(problem, plan["jobs"]), plan["cost"])
    gap = 100 * (1 - plan["lower_bound"] / plan["cost"])
    return plan["cost"], f"{plan['cost']:,.2f} | {gap:.2f} % | {took:.1f} s"


def beside_highs(problems, seconds):
    print("| Problem | Cost | Gap to our bound | CPU | Above best known | HiGHS above ours |")
    for name, problem in problems:
        cost, cells = ours(problem, seconds)
        theirs = highs(problem, seconds)
        best = f"{100 * (cost / problem['best'] - 1):.2f} %" if "best" in problem else "–"
        peer = "no plan" if theirs is None else f"{100 * (theirs / cost - 1):.2f} %"
        print(f"| {name} | {cells} | {best} | {peer} |", flush=True)


def large():
    print("| Problem | Seconds given | Cost | Gap to our bound | CPU | Peak memory so far |")
    for size, seconds in LARGE:
        _, cells = ours(plant(*size), seconds)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(f"| {size} | {seconds} | {cells} | {megabytes} MB |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--large", action="store_true")
    given = parser.parse_args()
    if given.large:
        large()
    elif given.folder:
        files = sorted(given.folder.glob("*.json"))
        beside_highs(((file.stem, json.loads(file.read_text())) for file in files), given.seconds)
    else:
        seeded = [(size, plant(*size)) for size in SEEDED]
        beside_highs([("Chalmers", chalmers() | {"best": 762}), *seeded], given.seconds)
