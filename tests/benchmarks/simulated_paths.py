"""Wear paths of several shapes, none of them exactly the forecast's own model."""

import numpy as np

AGES = np.linspace(0, 2, 21)


def _jumps(rate, random):
    sizes = random.poisson(0.4, len(AGES) - 1) * random.exponential(0.1, len(AGES) - 1)
    return 0.6 * rate * AGES + np.append(0, np.cumsum(sizes))


def _gamma(rate, random):
    return np.append(0, np.cumsum(random.gamma(3, rate / 30, len(AGES) - 1)))


# Each goes from about 0 to 1 by an age of about 1.
SHAPES = {
    "straight": lambda rate, random: rate * AGES,
    "slowing": lambda rate, random: np.sqrt(rate * AGES),
    "quickening": lambda rate, random: (rate * AGES) ** 2,
    "exponential": lambda rate, random: (
        np.expm1(2.5 * np.minimum(rate * AGES, 1.6)) / np.expm1(2.5)
    ),
    "running-in": lambda rate, random: 0.3 * -np.expm1(-AGES / 0.08) + 0.7 * rate * AGES,
    "levelling": lambda rate, random: -np.expm1(-1.2 * rate * AGES) / -np.expm1(-1.2),
    "gamma": _gamma,
    "jumping": _jumps,
}


def simulate(shape, parts, random, noise=0.015):
    """(age, value) rows for each part, until the second reading past a limit of 1."""
    paths = []
    for rate in random.lognormal(0, 0.2, parts):
        values = SHAPES[shape](rate, random) + random.normal(0, noise, len(AGES))
        end = np.argmax(np.append(values, 1) >= 1) + 2
        paths.append(np.column_stack([AGES, values])[:end])
    return paths
