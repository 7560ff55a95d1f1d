"""Reads the public data sets, which may not be shipped, from a folder of the user's."""

import csv
from pathlib import Path

import numpy as np

from reliability.maths.life_records import Lives

# Shape and scale, on which at least two independent programs agree.
PUBLISHED_FITS = {
    "life_bearing_cage.csv": {"weibull": (2.035319, 11792.18), "lognormal": (1.554268, 46819.41)},
    "life_shock_absorber.csv": {
        "weibull": (3.160470, 27718.72),
        "lognormal": (0.530068, 25457.63),
        "dm": (0.555986, 25508.82),
    },
    "life_ball_bearing.csv": {
        "weibull": (2.101847, 81.87456),
        "lognormal": (0.521687, 63.45828),
        "dm": (0.539140, 63.02038),
    },
    "life_turbine_wheel.csv": {
        "weibull": (2.175780, 4677.723),
        "lognormal": (0.719886, 4044.357),
        "dm": (0.764928, 4070.267),
    },
    "life_aluminium_31kpsi.csv": {
        "weibull": (6.073403, 143.167),
        "lognormal": (0.169522, 131.863),
        "dm": (0.170385, 131.8188),
    },
}


def read_lives(path: Path) -> Lives:
    table = np.genfromtxt(path, delimiter=",", names=True, filling_values=np.inf)
    if "lower" in table.dtype.names:
        return Lives.of(table["lower"], upper=table["upper"], count=table["count"])
    return Lives.of(table["time"], table["failed"], count=table["count"])


def read_paths(path: Path) -> list[np.ndarray]:
    """(age, value) rows for each unit, from the first, second and last columns."""
    paths = {}
    for unit, age, *_, value in list(csv.reader(path.read_text().splitlines()))[1:]:
        paths.setdefault(unit, []).append((float(age), float(value)))
    return [np.array(rows) for rows in paths.values()]
