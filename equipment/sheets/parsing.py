"""Turns a mapped table into a batch of typed columns. Each distinct cell is converted once."""

from collections.abc import Callable
from difflib import get_close_matches
from typing import Any

from django.db import models

from equipment.models import Asset
from equipment.phrases import Phrase, Refusal
from equipment.sheets import dates, limits, units, vocabulary
from equipment.sheets.batches import Batch
from equipment.sheets.cells import Cell, ErrorCell, fold, quoted, says_nothing, shown
from equipment.sheets.converting import Stranger, as_typed, converter
from equipment.sheets.mapping import Mapping
from equipment.sheets.options import Options
from equipment.sheets.report import Outline, Question, Report
from equipment.sheets.styles import Columns, Style, find_styles

_MOST_STRANGERS = 100
_PART_FIELD: Any = Asset._meta.get_field("external_id")  # Like a code, but may be empty.


def parse(mapping: Mapping, options: Options, report: Report, outline: Outline) -> Batch:
    table, kind = mapping.table, mapping.kind
    batch = Batch(kind, table.grid.place, [line + 1 for line in table.lines], report)
    names = [
        n for n in kind.columns if mapping.positions(n) and not (n == "value" and mapping.across)
    ]
    raw = {name: _joined(mapping, name) for name in names}
    for name in names:
        batch.titles[name] = " + ".join(table.titles[p] for p in mapping.positions(name))
    # A reading's time may come with its date.
    for name in {*names} - {*options.defaults, *kind.required, "time"}:
        lacking = [table.grid.absent.get(position, set()) for position in mapping.positions(name)]
        batch.absent[name] = {line + 1 for line in set.intersection(*lacking)}
    header_units: list[str] = []
    if mapping.across:
        raw, header_units = _unfold(mapping, raw, batch)
    elif "value" in raw and (unit := mapping.label(mapping.positions("value")[0])[1]):
        header_units = [unit] * len(batch.rows)
    shifted = _refuse_shifted(batch, {line + 1 for line in table.overlong()})
    for name in kind.columns:
        if name == "unit":
            raw |= _units_apart(raw)
            raw |= _units_from_header(raw, header_units)
        if name in raw and (words := options.values.get(name)):
            raw[name] = _each(raw[name], _translator(words, kind.fields.get(name)))
        if name in options.defaults:
            raw[name] = _filled_in(raw.get(name), options.defaults[name], len(batch.rows))
    styles = find_styles(batch, raw, options, table.grid.separator)
    given_units = raw.pop("unit", None)
    for name, column in raw.items():
        _convert(batch, name, column, styles[name], shifted, outline)
    _split_moments(batch)
    if given_units:
        _apply_units(batch, given_units)
    if kind.check:
        kind.check(batch)
    _notice_own_words(batch, outline)
    return batch


def _each(column: list[Any], function: Callable[[Any], Any]) -> list[Any]:
    results = {cell: function(cell) for cell in set(column)}
    return list(map(results.__getitem__, column))


def _cells(mapping: Mapping, position: int) -> list[Cell]:
    column = mapping.table.column(position)
    texts: set[Any] = set(column) if mapping.table.grid.separator else set()
    marked = {text: as_typed(text) for text in texts if text.startswith(("#", "=", "'"))}
    return list(map(marked.get, column, column)) if marked else column


def _joined(mapping: Mapping, name: str) -> list[Cell]:
    """Several columns given as one make one text, as a code from a shop's and a machine's."""
    columns = [_cells(mapping, position) for position in mapping.positions(name)]
    gap = " " if name in ("name", "note") else "-"

    def join(row: tuple[Cell, ...]) -> Cell:
        broken = [cell for cell in row if isinstance(cell, ErrorCell)]
        return broken[0] if broken else gap.join(filter(None, map(shown, row)))

    return columns[0] if len(columns) == 1 else _each(list(zip(*columns, strict=True)), join)


def _unfold(mapping: Mapping, raw: Columns, batch: Batch) -> tuple[Columns, list[str]]:
    """Wide readings as one row for each cell that holds a value, and its header's unit."""
    table, positions = mapping.table, mapping.positions("value")
    rows = zip(*(_cells(mapping, position) for position in positions), strict=True)
    labels = {position: _wide_label(mapping, position) for position in positions}
    indices, sources, values = [], [], []
    for index, row in enumerate(rows):
        held = [(p, cell) for p, cell in zip(positions, row, strict=True) if not says_nothing(cell)]
        if not held:
            table.passed_over.append(table.lines[index])
        indices += [index] * len(held)
        sources += [position for position, _ in held]
        values += [cell for _, cell in held]
        limits.check_extent(rows=len(values))
    batch.rows = [batch.rows[index] for index in indices]
    batch.sources = [table.titles[position] for position in sources]
    long = {name: [column[index] for index in indices] for name, column in raw.items()}
    text = Phrase(
        "Each value under these headers counts as a row, and its header as the {name}: {titles}.",
        name=mapping.across,
        titles=[table.titles[position] for position in positions[:20]],
    )
    batch.report.notice(batch.place, text)
    long |= {"value": values, mapping.across: [labels[p][0] for p in sources]}
    return long, [labels[p][1] for p in sources]


def _wide_label(mapping: Mapping, position: int) -> tuple[Cell, str]:
    header, (label, unit) = mapping.table.header[position], mapping.label(position)
    if mapping.across != "quantity" and (dates.is_date(header) or not units.is_unit(unit)):
        return header, mapping.table.units.get(position, "")
    return label, unit


def _refuse_shifted(batch: Batch, rows: set[int]) -> set[int]:
    shifted = {index for index, row in enumerate(batch.rows) if row in rows} if rows else set()
    cause = Phrase(
        "The row has more cells than the header. "
        "Put quotation marks round any text or number that holds the separator."
    )
    for index in sorted(shifted):
        batch.refuse(index, "", cause)
    return shifted


def _translator(words: dict[str, str], field: models.Field | None) -> Callable[[Cell], Cell]:
    """“*” stands for every word that is neither listed nor one of ours."""
    given = {shown(word).casefold(): value for word, value in words.items()}
    ours = vocabulary.values(field) if field else {}

    def translate(cell: Cell) -> Cell:
        kept = isinstance(cell, ErrorCell) or fold(cell) in ours
        return given.get(shown(cell).casefold(), cell if kept else given.get("*", cell))

    return translate


def _filled_in(column: list[Cell] | None, default: str, count: int) -> list[Cell]:
    return _each(column, lambda c: c if shown(c) else default) if column else [default] * count


def _units_apart(raw: Columns) -> Columns:
    """A quantity such as “wear, µm” gives its row's unit."""
    named = {cell: pair for cell in set(raw["quantity"]) if (pair := units.of_quantity(cell))}
    if not named:
        return {}
    given = raw.get("unit") or [""] * len(raw["quantity"])
    rows = zip(raw["quantity"], given, strict=True)
    pairs = [(named[q][0], shown(u) or named[q][1]) if q in named else (q, u) for q, u in rows]
    return {"quantity": [pair[0] for pair in pairs], "unit": [pair[1] for pair in pairs]}


def _units_from_header(raw: Columns, header_units: list[str]) -> Columns:
    """For the rows that name no unit themselves."""
    if not header_units:
        return {}
    own = raw.get("unit") or [""] * len(header_units)
    return {"unit": [u if shown(u) else h for u, h in zip(own, header_units, strict=True)]}


def _convert(
    batch: Batch, name: str, column: list[Cell], style: Style, shifted: set[int], outline: Outline
) -> None:
    convert = converter(batch.kind.fields.get(name, _PART_FIELD), style)
    values: dict[Cell, Any] = dict.fromkeys(column)
    faults = {}
    for cell in values:
        try:
            values[cell] = convert(cell)
        except Refusal as refusal:
            faults[cell] = refusal.with_traceback(None)
    batch.columns[name] = list(map(values.__getitem__, column))
    asked = False
    for index, cell in enumerate(column) if faults else ():
        if cell not in faults or index in shifted:
            continue
        if isinstance(faults[cell], Question) and not asked:
            asked, title = True, batch.titles.get(name, name)
            batch.report.block(batch.place, faults[cell], batch.rows[index], title)
        if isinstance(faults[cell], Question):
            batch.refused.add(index)
        else:
            batch.refuse(index, name, faults[cell].phrase)
    if strangers := [shown(c) for c, fault in faults.items() if isinstance(fault, Stranger)]:
        outline.strangers[name] = [w for w in strangers if w == quoted(w)][:_MOST_STRANGERS]


def _split_moments(batch: Batch) -> None:
    """A time in a reading's date cell is its time, unless it has a cell of its own."""
    for name, field in batch.kind.fields.items():
        if not isinstance(field, models.DateField) or name not in batch.columns:
            continue
        moments = batch.columns[name]
        batch.columns[name] = [moment and moment[0] for moment in moments]
        if "time" in batch.kind.fields and any(moment and moment[1] for moment in moments):
            own = batch.columns.get("time") or [None] * len(moments)
            pairs = zip(own, moments, strict=True)
            batch.columns["time"] = [clock or (moment and moment[1]) for clock, moment in pairs]


def _apply_units(batch: Batch, given: list[Cell]) -> None:
    quantities, values = batch.columns["quantity"], batch.columns["value"]
    own_units: dict[str, str] = {}
    factors = {}
    for index in batch.accepted():
        quantity, unit = pair = quantities[index], given[index]
        try:
            if pair not in factors:
                factors[pair] = units.factor(quantity, unit, own_units)
            if factors[pair] != 1:
                values[index] = units.convert(values[index], factors[pair])
        except Refusal as refusal:
            batch.refuse(index, "unit" if "unit" in batch.titles else "value", refusal.phrase)


def _notice_own_words(batch: Batch, outline: Outline) -> None:
    """A quantity may be the user's own, so a slip in one can only be pointed out."""
    for name in filter(batch.kind.is_text, {"quantity", "life_unit"} & {*batch.columns}):
        ours = vocabulary.values(batch.kind.fields[name])
        own = [w for w in dict.fromkeys(batch.columns[name]) if isinstance(w, str) and w]
        seen = {word: value for word, value in ours.items() if len(word) > 3}
        outline.strangers[name] = [w for w in own if w not in ours.values()][:_MOST_STRANGERS]
        for word in outline.strangers[name]:
            near = get_close_matches(fold(word), seen, 1, 0.75)
            if near and (near[0] in ours or near[0] == fold(word)):
                text = Phrase(
                    "“{word}” was taken as a name of your own. Did you mean “{other}”?",
                    word=word,
                    other=seen[near[0]],
                )
                row = batch.rows[batch.columns[name].index(word)]
                batch.report.notice(batch.place, text, row, batch.titles.get(name, name))
            seen.setdefault(fold(word), word)
