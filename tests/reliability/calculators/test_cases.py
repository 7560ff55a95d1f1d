import json
from pathlib import Path

import pytest

from equipment.phrases import Refusal
from reliability.calculators.registry import CALCULATORS

CASES = json.loads((Path(__file__).parent.parent / "cases.json").read_text(encoding="utf-8"))


def each(key):
    chosen = [case for case in CASES if key in case]
    names = [f"{case['calculator']}: {case['title']}" for case in chosen]
    return pytest.mark.parametrize("case", chosen, ids=names)


def assert_contains(found, wanted, tolerance):
    if isinstance(wanted, dict):
        for name, value in wanted.items():
            assert_contains(found[name], value, tolerance)
    elif isinstance(wanted, list):
        for item, value in zip(found, wanted, strict=True):
            assert_contains(item, value, tolerance)
    elif wanted is None or isinstance(wanted, str | bool):
        assert found == wanted
    else:
        assert found == pytest.approx(wanted, rel=tolerance)


def test_every_calculator_has_a_case():
    assert {case["calculator"] for case in CASES} == set(CALCULATORS)


@each("expect")
def test_the_reference_values_come_out(case):
    result = CALCULATORS[case["calculator"]].run(case["input"])
    assert_contains(result, case["expect"], case["tolerance"])


@each("published")
def test_the_published_figures_come_out(case):
    result = CALCULATORS[case["calculator"]].run(case["input"])
    assert_contains(result, case["published"], case["published_within"])


@each("refuse")
def test_a_refusal_names_the_input_at_fault(case):
    with pytest.raises(Refusal) as refusal:
        CALCULATORS[case["calculator"]].run(case["input"])
    assert refusal.value.field.split(".")[0] in case["input"]
