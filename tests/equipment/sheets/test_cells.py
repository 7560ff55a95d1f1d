import json
import math
from contextlib import suppress
from datetime import UTC, date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from equipment.phrases import Refusal
from equipment.sheets import dates, numbers, parameters
from equipment.sheets.report import Question
from equipment.sheets.writing import guard_text, unguard_text

MAY_2 = date(2026, 5, 2)
FINITE = st.floats(allow_nan=False, allow_infinity=False)


def near(alphabet):
    """Any text, or text of the pieces that a parser looks for."""
    return st.text(max_size=30) | st.lists(st.sampled_from(alphabet), max_size=12).map("".join)


@pytest.mark.parametrize(
    "cell",
    [
        "-1234.5",
        "-1234,5",
        "-1 234,5",
        "−1\u00a0234.5",
        "1.234,50-",
        "-1,234.5",
        "-1'234.5",
        "-1.2345E+03",
    ],
)
def test_a_number_may_be_written_in_many_ways(cell):
    assert numbers.parse(cell) == -1234.5


@pytest.mark.parametrize(
    "cell",
    ["nan", "inf", "1e999", "1_000", "12 34", "1.2.3", "1,23,4", "10²", "5%", "1-2", "-", ".", "٣"],
)
def test_what_only_resembles_a_number_is_refused(cell):
    with pytest.raises(Refusal, match="not a number"):
        numbers.parse(cell)


def test_three_digits_after_a_mark_need_to_know_the_mark():
    assert [numbers.parse("1.234", mark) for mark in ".,"] == [1.234, 1234]
    assert numbers.parse("0,234") == 0.234
    with pytest.raises(Question):
        numbers.parse("1.234")


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-05-02", "2026/5/2", "02.05.2026", "2.5.26", "20260502", "02.05.2026 р.", "46144"),
        *("2 May 2026", "02-MAY-26", "May 2nd, 2026", "2 травня 2026 р.", "2 трав. 2026", 46144.0),
        *("2026-05-02 00:00:00", 20260502.0, MAY_2),
    ],
)
def test_a_date_may_be_written_in_many_ways(cell):
    assert dates.parse(cell, dates.ORDERS, UTC) == (MAY_2, None)


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        ("02.05.2026 14:30", time(14, 30)),
        ("May 2, 2026 12:30 AM", time(0, 30)),
        ("2026-05-03T01:00+03:00", time(22)),
        ("02.05.2026 24:00:00", time(23, 59, 59)),
        (46144.75, time(18)),
    ],
)
def test_a_date_may_carry_a_time(cell, clock):
    assert dates.parse(cell, dates.ORDERS, UTC) == (MAY_2, clock)


@pytest.mark.parametrize(
    "cell", ["2026", "31.02.2026", "2026-05", "05.13.2026", "2026-05-02 25:00", 12.0]
)
def test_what_only_resembles_a_date_is_refused(cell):
    with pytest.raises(Refusal):
        dates.parse(cell, dates.ORDERS, UTC)


@pytest.mark.parametrize(
    ("cell", "values"),
    [
        ("a=1; b=100 140;", {"a": 1, "b": [100, 140]}),
        ("a = 1,5, b=100, 140", {"a": 1.5, "b": [100, 140]}),
        ("a=1.234\nb=12 000", {"a": 1.234, "b": 12000}),
        ("a=1 1000", {"a": [1, 1000]}),
        ("a=[100]; q=wall loss; on=true", {"a": [100], "q": "wall loss", "on": True}),
        ('{"a": [1, 2.5]}', {"a": [1, 2.5]}),
    ],
)
def test_parameters_are_pairs_or_json(cell, values):
    assert parameters.parse(cell) == values


@pytest.mark.parametrize(
    "cell",
    [
        "a",
        "a=",
        "=1",
        "a=1 b=2",
        "a=1; a=2",
        "a=100,140",
        '{"a": NaN}',
        '{"a": 1e999}',
        "a=" + "[" * 5000,
    ],
    ids=lambda cell: cell[:20],
)
def test_doubtful_parameters_are_refused(cell):
    with pytest.raises(Refusal):
        parameters.parse(cell)


@settings(max_examples=300)
@given(near([*"0123456789.,-+e '", "000", "\u00a0"]), st.sampled_from(["", ".", ","]))
def test_any_text_is_a_finite_number_or_is_refused(text, mark):
    with suppress(Refusal):
        assert math.isfinite(numbers.parse(text, mark))


@given(FINITE, st.sampled_from(".,"))
def test_any_float_reads_back_exactly(value, mark):
    assert numbers.parse(repr(value).replace(".", mark), mark) == value


@given(st.integers(0, 10**14), st.sampled_from([",.", ".,", " ,", "\u202f."]))
def test_grouped_money_reads_back(cents, marks):
    text = f"{cents // 100:,}.{cents % 100:02}".translate(str.maketrans(",.", marks))
    assert numbers.parse(text) == cents / 100


@settings(max_examples=300)
@given(near([*"0129./-: TZ+", "2026-05-02", "0001-01-01", "9999-12-30", " 23:59", "may", "pm"]))
def test_any_text_is_a_date_or_is_refused(text):
    with suppress(Refusal):
        day, _ = dates.parse(text, dates.evidence([text]), UTC)
        assert day is None or type(day) is date


@given(
    st.lists(st.dates(date(1950, 1, 1), date(2049, 12, 31)), min_size=1, max_size=4),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%y-%m-%d", "%d %b %Y"]),
)
def test_a_column_of_dates_is_read_rightly_or_draws_a_question(days, form):
    column = [day.strftime(form) for day in days]
    with suppress(Question):
        assert [dates.parse(cell, dates.evidence(column), UTC)[0] for cell in column] == days


@settings(max_examples=300)
@given(near([*'a=;,. 10[]{}":', "a=", "NaN", "1e999", "\\u0000", "\\ud800"]))
def test_any_text_is_storable_parameters_or_is_refused(text):
    with suppress(Refusal):
        values = parameters.parse(text)
        assert json.loads(json.dumps(values, allow_nan=False)) == values


@settings(max_examples=150)
@given(
    st.dictionaries(
        st.text("ab_= ", min_size=1, max_size=4),
        FINITE | st.booleans() | st.text("a1 ;=ї", max_size=5) | st.lists(FINITE, max_size=3),
    )
)
def test_any_parameters_read_back(values):
    assert parameters.parse(parameters.spell(values)) == values


@given(near([*"'=+-@ a", "#N/A"]))
def test_guarded_text_is_no_formula_and_reads_back(text):
    assert not guard_text(text).startswith(tuple("=+-@"))
    assert unguard_text(guard_text(text)) == text
