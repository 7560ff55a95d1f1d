"""Fits and optimal ages beside relife, surpyval and lifelines, in CPU time.

python -m tests.benchmarks.engine_speed PEERS_VENV
"""

import argparse
import json
import subprocess
import time
from pathlib import Path

import numpy as np

from reliability.maths.distributions import Weibull
from reliability.maths.fitting import fit
from reliability.maths.life_records import Lives
from reliability.maths.replacement import optimal_ages
from reliability.maths.wear import forecast
from reliability.maths.wear_filter import Readings
from reliability.maths.wear_inputs import WearPrior

SAMPLES, LIVES, PARTS = 200, 30, 1000


def timed(work):
    """The median of five runs, and the answers."""
    seconds = []
    for _ in range(5):
        start = time.process_time()
        answers = work()
        seconds.append(time.process_time() - start)
    return np.median(seconds), answers


def compare(title, work, peers):
    seconds, ours = timed(work)
    print(f"{title}: {1000 * seconds:.1f} ms")
    for peer in peers:
        pairs = [pair for pair in zip(peer["answers"], ours, strict=True) if pair[0]]
        gaps = np.array([np.abs(np.array(theirs) / own - 1).max() for theirs, own in pairs])
        print(
            f"  {peer['peer']}: {peer['seconds']:.2f} s, {peer['seconds'] / seconds:.0f} times as "
            f"long; {(gaps < 1e-3).sum()} of {len(ours)} answers agree within 0.1 %, "
            f"{len(ours) - len(pairs)} failed, largest gap {gaps.max():.1e}"
        )


def filter_wear(random):
    part = np.append(random.integers(0, 10_000, 500_000), np.zeros(500_000, int))
    age = random.random(len(part))
    value = age + random.normal(0, 0.02, len(part))
    priors = [WearPrior(rate_mean=1, rate_sd=0.1, measurement_sd=0.02)] * 10_000
    seconds, _ = timed(
        lambda: forecast(priors, 2, Readings.of(10_000, part, age, value)).life.life(0.9)
    )
    print(f"10,000 wear forecasts from 1,000,000 readings, half in one series: {seconds:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("venv", type=Path, help="with relife, surpyval and lifelines installed")
    python = parser.parse_args().venv / "bin" / "python"
    random = np.random.default_rng(0)
    lives = 100 * random.weibull(random.uniform(1, 4, (SAMPLES, 1)), (SAMPLES, LIVES))
    removals = random.uniform(50, 200, lives.shape)
    times, failed = np.minimum(lives, removals), lives <= removals
    parts = random.uniform([1.5, 10, 3], [4, 1000, 20], (PARTS, 3))
    job = json.dumps({"times": times.tolist(), "failed": failed.tolist(), "parts": parts.tolist()})
    script = Path(__file__).with_name("peers.py")
    peers = json.loads(subprocess.check_output([python, "-I", script], input=job, text=True))

    def fits():
        found = fit("weibull", Lives.of(times, failed, sample=np.c_[:SAMPLES]))
        return np.column_stack([found.shape, found.scale, found.shape_se, found.scale_se])[:, :3]

    def ages():
        return optimal_ages(Weibull.of(parts[:, 0], parts[:, 1]), 1, parts[:, 2]).age

    compare(f"{SAMPLES} Weibull fits, {1 - failed.mean():.0%} censored", fits, peers["fits"])
    compare(f"{PARTS} optimal ages", ages, peers["ages"])
    filter_wear(random)


if __name__ == "__main__":
    main()
