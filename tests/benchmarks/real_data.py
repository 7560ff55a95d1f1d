"""The back-test and the life fits on public measurements.

python -m tests.benchmarks.real_data FOLDER
"""

import argparse
from pathlib import Path

import numpy as np
from scipy import special

from reliability.maths.backtest import backtest
from reliability.maths.fitting import ranking
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_learning import learn
from tests.benchmarks.public_data import PUBLISHED_FITS, read_lives, read_paths

LIMITS = {"deg_gaas_laser.csv": 6, "deg_alloy_a_crack.csv": 1.25, "deg_cylinder_liner_wear.csv": 4}


def held_out_surprises(paths, limit):
    """Of each reading after the start, from the other units and the unit's own earlier ones."""
    surprises = []
    for unit, path in enumerate(paths):
        prior = learn(Readings.of_paths(paths[:unit] + paths[unit + 1 :]), limit)
        surprises += [*forecast([prior], limit, Readings.of_paths([path])).surprise[path[:, 0] > 0]]
    return np.array(surprises)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    for name, limit in LIMITS.items():
        paths = read_paths(folder / name)
        result = backtest(Readings.of_paths(paths), limit)
        surprises = held_out_surprises(paths, limit)
        print(
            f"{name}: {len(result.life)} forecasts, error {result.error(result.median):.2%}, "
            f"90 % life held {result.held():.0%}; rule {result.error(result.by_rates):.1%} on "
            f"{np.isfinite(result.by_rates).sum()}; {np.mean(surprises < special.ndtri(0.9)):.0%} "
            f"of {len(surprises)} readings under their 90 % bound"
        )
    for name, published in PUBLISHED_FITS.items():
        fits = {each.family: each for each in ranking(read_lives(folder / name))}
        for family in ("weibull", "lognormal", "dm"):
            if family not in fits:
                print(f"{name} {family}: refused; published: {published.get(family)}")
                continue
            ours = np.append(fits[family].shape, fits[family].scale)
            gap = np.abs(ours / published.get(family, np.nan) - 1).max()
            print(f"{name} {family}: {ours[0]:.6g}, {ours[1]:.6g}, off by {gap:.0e}")


if __name__ == "__main__":
    main()
