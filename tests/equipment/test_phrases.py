import json
from datetime import date

import pytest
from django.utils import translation

from equipment import wording
from equipment.phrases import Phrase, plain_number


def test_a_stored_phrase_comes_back_whole():
    phrase = Phrase("{a} {b} {c}", a=date(2026, 5, 2), b=[1.5, "x"], c=Phrase("{n}", n=3))
    stored = json.loads(json.dumps(phrase.to_json()))
    assert str(Phrase.from_json(stored)) == "2 May 2026 1.5, x 3"


def test_braces_in_a_users_text_stay_text():
    assert str(Phrase("Asset {code}", code="{0.__class__}")) == "Asset {0.__class__}"


@pytest.mark.parametrize(
    ("value", "text"), [(1.47629, "1.476"), (23794.16, "23794"), (0.00025, "0.00025"), (100, "100")]
)
def test_numbers_keep_four_digits_and_their_whole_part(value, text):
    assert plain_number(value) == text


def test_ukrainian_has_its_own_numbers_and_dates():
    with translation.override("uk"):
        assert wording.number(-12345.678, 7) == "-12\u00a0345,68"
        assert wording.day(date(2026, 5, 2)) == "02.05.2026"


@pytest.mark.parametrize(
    ("share", "digits", "text"),
    [(0.9997, 3, "99.97"), (0.996, 2, "99.6"), (1 - 1e-9, 3, "> 99.999"), (1, 3, "100")],
)
def test_only_the_certain_is_a_hundred_per_cent(share, digits, text):
    assert wording.percent(share, digits) == f"{text}\u00a0%"


def test_zero_has_no_sign_and_an_infinite_sum_is_not_known():
    assert (wording.number(-0.0), wording.money(float("inf"))) == ("0", wording.NOT_KNOWN)
