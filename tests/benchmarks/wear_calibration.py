"""The learned forecast on simulated paths: each fleet teaches a prior, which 60 new parts test.

python -m tests.benchmarks.wear_calibration
"""

import numpy as np

from reliability.maths.backtest import crossings, trial
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_learning import learn
from tests.benchmarks.simulated_paths import SHAPES, simulate

FLEETS, NEW_PARTS = 20, 60


def scores(shape, siblings, random):
    prior = learn(Readings.of_paths(simulate(shape, siblings, random)), 1)
    new = Readings.of_paths(simulate(shape, NEW_PARTS, random))
    result = trial(prior, new, 1, False, np.flatnonzero(np.isfinite(crossings(new, 1, False))))
    return result.error(result.median), result.held(), result.error(result.by_rates)


def main():
    for shape in SHAPES:
        for siblings in (3, 10):
            random = np.random.default_rng(0)
            error, held, rule = np.mean([scores(shape, siblings, random) for _ in range(FLEETS)], 0)
            print(
                f"{shape}, {siblings} siblings: error {error:.1%}, 90 % life held {held:.0%}, "
                f"rule {rule:.0%}"
            )


if __name__ == "__main__":
    main()
