"""Works out how each column of a sheet writes its numbers and dates."""

from dataclasses import dataclass
from itertools import repeat

from django.db import models

from equipment import spelling
from equipment.phrases import Phrase
from equipment.sheets import dates, numbers, units
from equipment.sheets.batches import Batch
from equipment.sheets.cells import Cell
from equipment.sheets.options import Options
from equipment.terms import USUAL_METERS

Columns = dict[str, list[Cell]]


@dataclass(frozen=True)
class Style:
    """`chosen` if the user said so."""

    mark: str = ""
    orders: frozenset[str] = dates.ORDERS
    chosen: bool = False


def find_styles(batch: Batch, raw: Columns, options: Options, separator: str) -> dict[str, Style]:
    of_dates = _date_styles(batch, raw, options.dates)
    if options.decimal:
        return dict.fromkeys(raw, Style(numbers.MARKS[options.decimal], chosen=True)) | of_dates
    return _number_styles(batch, raw, separator) | of_dates


def _number_styles(batch: Batch, raw: Columns, separator: str) -> dict[str, Style]:
    found = {name: numbers.Evidence(set(raw[name])) for name in raw if batch.kind.is_number(name)}
    marks = {mark for evidence in found.values() for mark in evidence.marks}
    styles = dict.fromkeys(raw, Style("," if marks == {","} else ""))
    for name, evidence in found.items():
        mark = evidence.settle(marks, separator)
        thousands = [text for other, text in evidence.two_way.items() if mark and other != mark]
        by_separator = mark and evidence.two_way and not (marks or evidence.ungrouped)
        unlikely = thousands and _are_millimetres(raw, name, mark)
        if unlikely or (by_separator and _may_be_thousands(raw, name)):
            mark = ""
        elif thousands:
            said = Phrase("Numbers like “{text}” were read as thousands.", text=thousands[0])
            batch.report.notice(batch.place, said, column=batch.titles.get(name, name))
        styles[name] = Style(mark)
    return styles


def _may_be_thousands(raw: Columns, name: str) -> bool:
    """Costs, intervals, meters and micrometres often run to thousands."""
    if name != "value":
        return name.endswith("cost") or name == "interval"
    measured = _two_way_readings(raw, ".,")
    return any(
        quantity in USUAL_METERS or units.is_micrometres(unit) for quantity, unit in measured
    )


def _are_millimetres(raw: Columns, name: str, mark: str) -> bool:
    """Wear of “1.234” beside “0,5” is a slip of the finger, rather than over a metre."""
    measured = _two_way_readings(raw, ".,".replace(mark, "")) if name == "value" else ()
    return any(q in units.LENGTHS and not units.is_micrometres(unit) for q, unit in measured)


def _two_way_readings(raw: Columns, marks: str) -> set[tuple[str, Cell]]:
    """The quantities and units of the values that have one of these marks and read in two ways."""
    doubtful = {cell for cell in set(raw["value"]) if numbers.two_way_mark(cell) in set(marks)}
    rows = zip(raw["value"], raw["quantity"], raw.get("unit") or repeat(""), strict=False)
    found = {(quantity, unit) for value, quantity, unit in rows if value in doubtful}
    return {(spelling.standard("quantity", quantity), unit) for quantity, unit in found}


def _date_styles(batch: Batch, raw: Columns, order: str) -> dict[str, Style]:
    days = [name for name in raw if isinstance(batch.kind.fields.get(name), models.DateField)]
    if order:
        return dict.fromkeys(days, Style(orders=frozenset([order]), chosen=True))
    orders = {name: dates.evidence(set(raw[name])) for name in days}
    shared = dates.ORDERS.intersection(*orders.values())
    return {name: Style(orders=shared or orders[name]) for name in days}
