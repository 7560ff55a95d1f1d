"""Finds a text file's encoding from its mark or its words, and otherwise asks. Free of Django."""

import codecs
import re

from equipment.phrases import Refusal
from equipment.sheets.report import Question

CODE_PAGES = {"cp1251": "Windows-1251", "cp1252": "Windows-1252"}

# UTF-32's mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Punctuation that both code pages share.
_SHARED = "\u00a0…‘’“”„«»–—•°±".encode("cp1252")
_AS_SPACES = bytes.maketrans(_SHARED, b" " * len(_SHARED))
_SAMPLE_BYTES = 300_000
_AGREEMENT = 0.8


def detect(data: bytes, given: str = "") -> str:
    """An encoding in which all of `data` decodes."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    encoding = marked or given or _without_mark(data)
    try:
        data.decode(encoding)
    except LookupError:
        raise Refusal("“{name}” is not an encoding. Try utf-8 or cp1251.", name=given) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if marked or given or _mostly_utf8(data[max(0, start - _SAMPLE_BYTES) :]):
            raise Question(
                "Line {line} is not in the encoding {name}. Retype it, save the file as UTF-8, "
                "or name the right encoding.",
                line=str(data.count(b"\n", 0, start) + 1),
                name=encoding,
                option="--encoding",
            ).at("encoding") from None
        return detect(data, _code_page(data[max(0, start - 100) :][:_SAMPLE_BYTES]))
    return encoding


def _without_mark(data: bytes) -> str:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _mostly_utf8(data: bytes) -> bool:
    text = data[: 2 * _SAMPLE_BYTES].decode("utf-8", "replace")
    return len(re.findall("[^\0-\x7f\ufffd]", text)) >= text.count("\ufffd")


def _code_page(sample: bytes) -> str:
    """Cyrillic fills whole words with high bytes, and Western accents dot Latin words."""
    found = re.findall(rb"[A-Za-z\x80-\xff]+", sample.translate(_AS_SPACES))
    foreign = [word for word in dict.fromkeys(found) if _differs(word)]
    words = [word for word in foreign if len(word) > 1]
    cyrillic = sum(_is_cyrillic(word.decode("cp1251", "replace")) for word in words)
    western = sum(_is_western(word.decode("cp1252", "replace")) for word in words)
    if not foreign or (western > cyrillic and western >= _AGREEMENT * len(words)):
        return "cp1252"
    if cyrillic > western and cyrillic >= _AGREEMENT * len(words) and _has_vowels(words):
        return "cp1251"
    example = max(foreign, key=len)[:30]
    raise Question(
        "The file is not in UTF-8, and its text does not show its code page: is it “{cyrillic}” "
        "or “{western}”? Choose the encoding.",
        option="--encoding cp1251, --encoding cp1252 or another",
        cyrillic=example.decode("cp1251", "replace"),
        western=example.decode("cp1252", "replace"),
    ).at("encoding")


def _differs(word: bytes) -> bool:
    return word.decode("cp1251", "replace") != word.decode("cp1252", "replace")


def _is_cyrillic(word: str) -> bool:
    # A Latin i often stands in for the Ukrainian one.
    letters = re.fullmatch("[А-яЁёҐґЄєІіЇїiI]+№?", word)
    return bool(letters) and (_usual_case(word) or len(word) <= 3 or word == "ТОіР")


def _is_western(word: str) -> bool:
    latin = sum(letter.isascii() for letter in word)
    letters = re.fullmatch("[A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽž]+[²³ºª]?", word)
    return bool(letters) and _usual_case(word) and len(word) <= 2 * latin + 1


def _usual_case(word: str) -> bool:
    return word.islower() or word.isupper() or word.istitle()


def _has_vowels(words: list[bytes]) -> bool:
    """Other alphabets' code pages also fill whole words, but not with these vowels."""
    text = b"".join(word for word in words if len(word) > 3).decode("cp1251", "replace").lower()
    return len(text) < 20 or 0.3 <= len(re.findall("[аеєиіiїоуюяыэё]", text)) / len(text) <= 0.6
