"""The main job on field data: 32 engine liners as sheets, with a prior estimated from them.

    python -m tests.benchmarks.liners deg_cylinder_liner_wear.csv FOLDER
    resurs load FOLDER/*.csv && resurs plan --as-of 2026-12-14

The data has ages but no dates, ships or costs. Each liner's last reading is put on the day of the
plan, and the grouping into four engines and all costs are made up.
"""

import csv
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from scipy import optimize, stats

LAST_READING = date(2026, 12, 14)
LIMIT_MM = 4


def straight_prior(paths):
    """By maximum likelihood, for wear that starts at zero and wanders about a straight line."""

    def misfit(logs):
        rate_mean, rate_sd, wander_sd, measurement_sd = np.exp(logs)
        total = 0
        for years, wear in (np.array(path).T for path in paths):
            scatter = rate_sd**2 * np.outer(years, years) + measurement_sd**2 * np.eye(len(years))
            scatter += wander_sd**2 * np.minimum.outer(years, years)
            total -= stats.multivariate_normal.logpdf(wear, rate_mean * years, scatter)
        return total

    best = optimize.minimize(misfit, np.log([1, 0.2, 0.2, 0.1]), bounds=[(np.log(0.01), 2)] * 4)
    names = ("rate_mean", "rate_sd", "wander_sd", "measurement_sd")
    return dict(zip(names, np.exp(best.x), strict=True))


def write_sheets(source, folder):
    paths = defaultdict(list)
    with source.open() as file:
        for row in csv.DictReader(file):
            paths[int(row["unit"])].append((float(row["years"]), float(row["wear_mm"])))
    prior = "; ".join(
        f"{name}={value:.4g}" for name, value in straight_prior(paths.values()).items()
    )
    liner = {
        "code": "liner",
        "name": "Cylinder liner",
        "life_model": "linear-wear",
        "life_unit": "years",
        "parameters": f"limit={LIMIT_MM}; {prior}",
        "strategy": "condition",
        "job_cost": 20_000,
        "failure_cost": 200_000,
    }
    types = [liner.keys(), liner.values()]
    assets = [["code", "name", "parent", "type", "installed", "stop_cost"]]
    assets += [[f"E{engine}", f"Engine {engine}", "", "", "", 30_000] for engine in range(1, 5)]
    readings = [["asset", "date", "quantity", "value"]]
    for unit, path in paths.items():
        code, installed = f"L{unit:02}", LAST_READING - days(path[-1][0])
        assets.append([code, f"Liner {unit}", f"E{(unit + 7) // 8}", "liner", installed, ""])
        readings += [[code, installed + days(years), "wear", wear] for years, wear in path]
    folder.mkdir(parents=True, exist_ok=True)
    for kind, rows in {"types": types, "assets": assets, "readings": readings}.items():
        with (folder / f"{kind}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return prior


def days(years):
    return timedelta(round(years * 365.25))


if __name__ == "__main__":
    print(write_sheets(*map(Path, sys.argv[1:])))
