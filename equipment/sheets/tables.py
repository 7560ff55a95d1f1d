"""Finds the table in a grid: its header and its rows, without titles, rules, totals and footers."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from equipment.phrases import Refusal
from equipment.sheets import limits, units
from equipment.sheets.cells import Cell, Grid, Row, fold, shown

_MOST_TITLE_ROWS = 100
_RULE = re.compile(r"[-=_+|*`~:─═\s]*")
_TOTAL = re.compile(
    r"\*+|sum:?|((grand |sub)?totals?|разом|всього|усього|итого|підсумок)( [^\W\d]+){0,3}:?", re.I
)
# How the lines under a table begin, where a program or a person signs it.
_SIGNATURE = re.compile(
    r"#\s.*|(generated|exported|printed|prepared|created|approved|checked|page|end|date|user"
    r"|сформовано|надруковано|скла[вл]а?|перевіри[вл]а?|виконавець|начальник|головний|механік"
    r"|підпис|сторінка|дата)([ :].*)?",
    re.I,
)
_FIGURE = re.compile(r"[-+\d\s.,*]*")


@dataclass
class Table:
    grid: Grid
    # From zero, as are `lines`.
    header_line: int
    # Distinct: a repeated one gets “(2)”, and a blank one its column's letter.
    titles: list[str]
    # From a row of units under the header, by position.
    units: dict[int, str] = field(default_factory=dict)
    lines: list[int] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)

    @property
    def header(self) -> Row:
        return self.grid.rows[self.header_line]

    def column(self, position: int, most: int | None = None) -> list[Cell]:
        rows = map(self.grid.rows.__getitem__, self.lines[:most])
        return [row[position] if position < len(row) else "" for row in rows]

    def overlong(self) -> set[int]:
        """The lines of delimited text in which a stray separator has shifted the cells."""
        rows, width = self.grid.rows, len(self.header)
        longer = {line for line in self.lines if len(rows[line]) > width}
        if len(longer) == len(self.lines) and len({len(rows[line]) for line in longer}) == 1:
            return {line for line in longer if _filled(rows[line][width:])}
        return longer

    def drop_footers(self, required: Collection[int]) -> None:
        """Drops the text below the table, and above each header that a new page repeats.

        `required` are the positions that a row of data fills.
        """
        rows, data, dropped = self.grid.rows, set(self.lines), set()
        for end in [len(rows), *(n for n in self.passed_over if rows[n] == self.header)]:
            for line in range(end - 1, self.header_line, -1):
                if line in data and self._is_footer(rows[line], required, line - 1 not in data):
                    dropped.add(line)
                elif line in data or rows[line] == self.header:
                    break
        self.lines = [line for line in self.lines if line not in dropped]
        self.passed_over = sorted({*self.passed_over, *dropped})

    def _is_footer(self, row: Row, required: Collection[int], set_off: bool) -> bool:
        cells = _filled(row)
        # Right under the table, a row that only lacks its first cell is a faulty row.
        if not (set_off or _filled(row[: _first(self.header) + 1])):
            return False
        complete = all(_filled(row[position : position + 1]) for position in required)
        if _SIGNATURE.fullmatch(cells[0]):
            return not complete or cells[0].lower().endswith((":", " by", " on", " at"))
        prose = bool(re.search("[ :]", cells[0]))
        few = len(cells) < len(required)
        return prose and few and (len(cells) == 1 or set_off or ":" in cells[0])


def find_table(grid: Grid, known: Collection[str]) -> Table:
    """`known` are the folded headers that we can expect."""
    top = [_filled(row) for row in grid.rows[:_MOST_TITLE_ROWS]]
    if not any(top):
        raise Refusal("There is no table here. Check that this is the right file.")
    line = max(range(len(top)), key=lambda n: _header_score(top[n], known))
    limits.check_extent(len(grid.rows) - 1, len(grid.rows[line]))
    table = Table(grid, line, _titles(grid.rows[line]))
    _sort_rows(table)
    return table


def _header_score(cells: list[str], known: Collection[str]) -> tuple[int, int]:
    recognised = len({fold(cell) for cell in cells} & {*known})
    if recognised > 1:
        return recognised, 0
    # With no word to go by, the first row of several cells that has no figures.
    return 0, min(len(cells), 3) * (1 if any(map(_FIGURE.fullmatch, cells)) else 2)


def _titles(header: Row) -> list[str]:
    seen: Counter[str] = Counter()
    titles = []
    for position, cell in enumerate(header):
        title = " ".join(shown(cell).replace("\0", " ").split())[:200]
        title = title.encode(errors="replace").decode() or f"({xl_col_to_name(position)})"
        seen[title.casefold()] += 1
        count = seen[title.casefold()]
        titles.append(title if count == 1 else f"{title} ({count})")
    return titles


def _sort_rows(table: Table) -> None:
    rows, header = table.grid.rows, table.header
    first = _first(header)
    # Most rows are known for data by their first cell alone.
    plain: set[Cell] = set()
    for line in range(table.header_line + 1, len(rows)):
        row = rows[line]
        if len(row) > first and row[first] in plain:
            table.lines.append(line)
            continue
        cells = _filled(row)
        if all(map(_RULE.fullmatch, cells)):
            continue
        if cells == _filled(header):
            rows[line] = header
            table.passed_over.append(line)
        elif _is_total(cells) or (not table.lines and _numbers_the_columns(cells)):
            table.passed_over.append(line)
        elif not table.lines and _is_units(row, first):
            table.units = {position: shown(cell) for position, cell in enumerate(row)}
        else:
            table.lines.append(line)
            lead = shown(row[first]) if len(row) > first else ""
            if not (
                _RULE.fullmatch(lead) or _TOTAL.fullmatch(lead) or lead == shown(header[first])
            ):
                plain.add(row[first])


def _first(header: Row) -> int:
    return next(position for position, cell in enumerate(header) if shown(cell))


def _is_total(cells: list[str]) -> bool:
    """Its sums may have their units or their currency beside them."""
    figures = [cell for cell in cells[1:] if not units.is_unit(cell)] or cells[1:]
    return bool(_TOTAL.fullmatch(cells[0])) and all(map(_is_sum, figures))


def _is_sum(cell: str) -> bool:
    """A figure, perhaps with a word, as “12 rows”; but no date."""
    figure = re.sub(r"(?<=\d) [^\W\d]+\.?$", "", cell)
    return bool(_FIGURE.fullmatch(figure)) and not re.fullmatch(r"\d+([.-])\d\d?\1\d+", cell)


def _numbers_the_columns(cells: list[str]) -> bool:
    """Official forms have a row of 1, 2, 3 under the header."""
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_units(row: Row, first: int) -> bool:
    bracketed = [bool(re.fullmatch(r"[(\[].*[)\]]", cell)) for cell in _filled(row)]
    keyless = len(row) <= first or not fold(row[first])
    return all(bracketed) or (keyless and all(map(units.is_unit, _filled(row))))


def _filled(row: Row) -> list[str]:
    return [text for text in map(shown, row) if text]
