"""Each example with some of its values changed gives finite numbers or a refusal."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from equipment.phrases import Refusal
from reliability.calculators.display import shown
from reliability.calculators.registry import CALCULATORS

EDGES = [0, 1, -1, 2, 0.5, 1 - 1e-16, 1e-20, 1e20, 1e-9, 1e9, 1e300, 10**400, float("nan")]
JUNK = [None, True, "", "x", [], [[]], {}, [1], float("inf")]
FACTORS = st.sampled_from([1e-6, 0.01, 0.3, 0.9, 1.1, 3, 100, 1e6])


def places(value):
    """Every (container, key) in a JSON value."""
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(inner, dict | list):
            yield from places(inner)


@st.composite
def changed(draw, example):
    values = copy.deepcopy(example)
    for _ in range(draw(st.integers(1, 3))):
        holder, key = draw(st.sampled_from(list(places(values))))
        old = holder[key]
        if isinstance(old, int | float) and abs(old) < 1e99 and draw(st.integers(0, 5)):
            holder[key] = draw(st.sampled_from(EDGES) | FACTORS.map(lambda by, old=old: by * old))
        else:
            holder[key] = copy.deepcopy(draw(st.sampled_from(JUNK)))
    return values


@pytest.mark.parametrize("name", CALCULATORS)
def test_no_input_crashes_or_gives_nan(name):
    calculator = CALCULATORS[name]
    example = calculator.parse(calculator.about.example).model_dump(mode="json")

    @settings(max_examples=20)
    @given(changed(example))
    def check(values):
        try:
            result = calculator.run(values)
        except Refusal:
            return
        page = shown(calculator.parse(values))
        json.dumps([result, *(chart.figure() for chart in page.charts)], allow_nan=False)
        assert "nan" not in str(page.words).split()

    check()
