"""Decides a table's kind, and which of our columns each of its columns is."""

import re
from difflib import get_close_matches

from equipment.models import Reading
from equipment.models.register import SETTING_NAMES
from equipment.sheets import dates, numbers, units, vocabulary
from equipment.sheets.batches import Kind
from equipment.sheets.cells import Cell, fold, says_nothing, shown
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from equipment.sheets.report import Question
from equipment.sheets.tables import Table

# Columns of numbers that are no measuring points.
_NOT_POINTS = re.compile(
    r"|no|nr|n|num|number|id|row|line|index|item|unnamed\d+|(no|n)?[зп]п|номер|year|month|рік|місяць"
    r"|total|sum|average|avg|mean|min|max|limit|разом|всього|сума|середнє|мін|макс|норма|допуск"
)
_SAMPLE_ROWS = 200


class Mapping:
    """`targets` holds our column for each position, or "" for one that the user left out."""

    def __init__(self, table: Table, kind: Kind, options: Options) -> None:
        self.table, self.kind, self.defaults = table, kind, options.defaults
        self.targets = self._chosen(options)
        words = vocabulary.headers(kind)
        for name in words:
            self._claim(name, words[name][:1])
        for name in words:
            self._claim(name, words[name])
        if kind.model is Reading and not self.positions("unit"):
            self.targets |= dict.fromkeys(list(filter(self._of_units, self.unknown()))[:1], "unit")
        if kind.model is Reading and not self.positions("value"):
            self.targets |= dict.fromkeys(self._wide_values(), "value")
        # What the headers of the value columns name, if they are more than “value”.
        self.across = self._across() if kind.model is Reading else ""

    def positions(self, name: str) -> list[int]:
        return sorted(position for position, target in self.targets.items() if target == name)

    def missing(self) -> list[str]:
        given = {*self.targets.values(), *self.defaults, self.across}
        return [name for name in self.kind.required if name not in given]

    def unknown(self) -> list[int]:
        """Positions that are none of ours, apart from those with no header and no cells."""
        return [
            position
            for position, cell in enumerate(self.table.header)
            if position not in self.targets
            and (shown(cell) or any(map(shown, set(self.table.column(position)))))
        ]

    def label(self, position: int) -> tuple[str, str]:
        """A header's name, and the unit that it or the row under it gives."""
        label, unit = units.apart(shown(self.table.header[position]))
        return label, unit or self.table.units.get(position, "")

    def resembled(self, position: int) -> str:
        """The column that this header looks like a slip for, if the table lacks it."""
        label, words = fold(self.label(position)[0]), vocabulary.headers(self.kind)
        absent = {w: name for name in words if not self.positions(name) for w in words[name]}
        near = get_close_matches(label, absent, 3, 0.75)
        return next((absent[word] for word in near if _is_slip(label, word)), "")

    def repeated(self, position: int) -> int | None:
        """The position of one of our columns that has the same header."""
        whole = fold(self.table.header[position])
        ours = (p for p, name in self.targets.items() if name not in ("", "name", "note"))
        return next((p for p in ours if fold(self.table.header[p]) == whole), None)

    def rescales(self, name: str, unit: Cell) -> bool:
        """A share refuses 90, so its header may say “%” over cells like “90 %” and 0.9."""
        return units.rescales(name, unit) and not (self.kind.is_share(name) and "%" in str(unit))

    def _sample(self, position: int) -> list[Cell]:
        """The first cells that say something."""
        return [c for c in self.table.column(position, _SAMPLE_ROWS) if not says_nothing(c)]

    def _chosen(self, options: Options) -> dict[int, str]:
        loose = {fold(header) or header: name for header, name in options.columns.items()}
        titles = enumerate(self.table.titles)
        found = {p: options.columns.get(t, loose.get(fold(t) or t)) for p, t in titles}
        return {p: name for p, name in found.items() if name == "" or name in self.kind.columns}

    def _claim(self, name: str, words: list[str]) -> None:
        if name in self.targets.values():
            return
        any_unit = name == "value" or not self.kind.is_number(name)
        free: dict[str, int] = {}
        for position, cell in enumerate(self.table.header):
            if position not in self.targets:
                label, unit = self.label(position)
                # Folding drops the sign of “duty, %”.
                if any_unit or not self.rescales(name, units.apart(shown(cell))[1]):
                    free.setdefault(fold(cell), position)
                if any_unit or units.leaves_as_is(name, unit):
                    free.setdefault(fold(label), position)
        if word := next((word for word in words if word in free), None):
            self.targets[free[word]] = name

    def _wide_values(self) -> list[int]:
        free = [p for p in self.unknown() if shown(self.table.header[p])]
        given = {*self.targets.values(), *self.defaults}
        if "date" not in given:
            return [position for position in free if dates.is_date(self.table.header[position])]
        if "quantity" not in given:
            known = vocabulary.values(self.kind.fields["quantity"])
            return [position for position in free if fold(self.label(position)[0]) in known]
        free = [p for p in free if not _NOT_POINTS.fullmatch(fold(self.label(p)[0]))]
        points = [p for p in free if self._numeric(p) and self._may_be_point(p)]
        return points if len(points) > 1 and "point" not in given else []

    def _across(self) -> str:
        positions = self.positions("value")
        given = {*self.targets.values(), *self.defaults}
        if "date" not in given and any(dates.is_date(self.table.header[p]) for p in positions):
            return "date"
        plain = vocabulary.headers(self.kind)["value"]
        if "quantity" not in given and any(fold(self.label(p)[0]) not in plain for p in positions):
            return "quantity"
        return "point" if len(positions) > 1 and "point" not in given else ""

    def _may_be_point(self, position: int) -> bool:
        """“Point 1” resembles the column `point`, and is not it."""
        numbered = fold(self.label(position)[0])[-1:].isdigit()
        return numbered or (self.repeated(position) is None and not self.resembled(position))

    def _of_units(self, position: int) -> bool:
        """Whatever its header, a column of units must not be left out."""
        cells = self._sample(position)
        # One letter, as H or M, may as well be a grade or a shift.
        spelt = any(units.is_measure(cell) and len(shown(cell)) > 1 for cell in cells)
        return spelt and 2 * sum(map(units.is_measure, cells)) >= len(cells)

    def _numeric(self, position: int) -> bool:
        """Whether most cells are numbers; the others will be refused one by one."""
        cells = self._sample(position)
        return 2 * sum(map(numbers.is_number, cells)) >= len(cells)


def choose(table: Table, options: Options) -> Mapping:
    """By the option, else by the name of the file or sheet, else by the header."""
    if options.kind:
        return Mapping(table, KINDS[options.kind], options)
    named = [Mapping(table, kind, options) for kind in vocabulary.kinds_named(table.grid.name)]
    if len(named) == 1 and (not named[0].missing() or fold(table.grid.name) in KINDS):
        return named[0]
    every = [Mapping(table, kind, options) for kind in KINDS.values()]
    best = _best(named) or _best(every)
    # Assets with settings of their own and no parent, type or date are unheard of.
    either = [mapping.kind.name for mapping in best] == ["types", "assets"]
    if len(best) == 1 or (either and {*best[0].targets.values()} & {*SETTING_NAMES}):
        return best[0]
    nearest = sorted(named or every, key=lambda m: (len(m.missing()), -len(m.targets)))
    if not best and (named or len(nearest[0].targets) > max(1, len(nearest[1].targets) - 1)):
        return nearest[0]
    raise Question(
        "Neither the name nor the header ({titles}) shows what this sheet holds. "
        "Choose its kind: {kinds}.",
        option="--kind",
        titles=table.titles[:30],
        kinds=[mapping.kind.name for mapping in best or every],
    ).at("kind")


def _best(mappings: list[Mapping]) -> list[Mapping]:
    complete = [mapping for mapping in mappings if not mapping.missing()]
    most = max((len(mapping.targets) for mapping in complete), default=0)
    return [mapping for mapping in complete if len(mapping.targets) == most]


def _is_slip(typed: str, word: str) -> bool:
    """Short words resemble each other by chance, as “rate” and “date” or “cost” and “host”."""
    if len(word) <= 4:
        return sorted(typed) == sorted(word) or (len(typed) != len(word) and typed[0] == word[0])
    return sorted(typed) == sorted(word) or bool(get_close_matches(typed, [word], 1, 0.8))
