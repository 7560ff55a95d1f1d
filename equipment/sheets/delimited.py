"""CSV, TSV and the lists that an ERP prints, as rows of text. Free of Django."""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from equipment.phrases import Refusal
from equipment.sheets import limits
from equipment.sheets.cells import Row

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"}
_SAMPLE_LINES = 100


def read(
    data: bytes, encoding: str, separator: str, is_header: Callable[[str], bool]
) -> tuple[list[Row], str]:
    """The rows, and the separator that was given or found."""
    limits.check_extent(rows=max(data.count(b"\n"), data.count(b"\r")) - 1)
    lines = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    head = list(islice(lines, _SAMPLE_LINES)) or [""]
    head[0] = head[0].lstrip("\ufeff")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', head[0][:200], re.IGNORECASE):
        separator, head[0] = separator or declared[1], "\n"
    separator = separator or max(SEPARATORS.values(), key=lambda s: _fit(head, s, is_header))
    if separator not in SEPARATORS.values():
        raise Refusal("Separate the cells with commas, semicolons, tabs or pipes.")
    limits.check_extent(cells=data.count(separator.encode()))
    rows: list[Row] = list(_rows(chain(head, lines), separator))
    return rows, separator


def _fit(head: list[str], separator: str, is_header: Callable[[str], bool]) -> tuple[int, ...]:
    """A separator fits if it yields known headers, or else many rows of one width."""
    rows = [next(csv.reader([line[:20_000]], delimiter=separator), []) for line in head]
    rows = [row for row in rows if len(row) > 1]
    known = max((sum(map(is_header, row[:100])) for row in rows), default=0)
    width, count = max(Counter(map(len, rows)).items(), key=lambda w: w[::-1], default=(0, 0))
    return known if known > 1 else 0, count, width


def _rows(lines: Iterable[str], separator: str) -> Iterator[tuple[str, ...]]:
    taken: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    reader = csv.reader(remembered(), delimiter=separator, skipinitialspace=True, strict=True)
    for number in range(1, sys.maxsize):
        taken.clear()
        try:
            row = next(reader)
        except StopIteration:
            return
        except csv.Error:
            row = _loosely(taken, separator, number)
        if len(row) > limits.MOST_COLUMNS:
            limits.check_extent(columns=len(row))
        # Equal cells share their memory, which for readings is most of it.
        yield tuple(map(sys.intern, row))


def _loosely(taken: list[str], separator: str, number: int) -> list[str]:
    """Forgives text after a closing quote, but not a quote that would swallow other rows."""
    if len(taken) > 1 or taken[0].count('"') % 2 or len(taken[0]) > csv.field_size_limit():
        raise Refusal(
            "Row {number} has a quotation mark that is not closed, or a cell that is too long. "
            "Correct that row.",
            number=str(number),
        )
    line, gap = taken[0].rstrip("\r\n"), re.escape(separator)
    cells = re.findall(rf' *(?:"((?:[^"]|"")*)" *|([^{gap}]*)){gap}', line + separator)
    return [inside.replace('""', '"') or bare for inside, bare in cells]
