"""A calculator's result as a page shows it: a sentence, figures, tables and charts."""

from dataclasses import dataclass
from typing import Any, Literal, get_origin

from equipment import wording
from equipment.phrases import Phrase
from equipment.web.charts import Chart
from reliability.calculators.base import Answer, Calculator, Figures
from reliability.input_forms import label_of, word
from reliability.maths.inputs import bare

_LONGEST_LIST = 40
_NARROW_COLUMNS = 5


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[Any]]


@dataclass(frozen=True)
class Shown:
    """Show it with calculators/result.html."""

    words: Phrase
    warnings: list[str]
    facts: list[tuple[str, Any]]
    tables: list[Table]
    charts: list[Chart]

    @property
    def is_wide(self) -> bool:
        return any(len(table.header) > _NARROW_COLUMNS for table in self.tables)


def shown(given: Calculator) -> Shown:
    """Calculates, so it may raise `Refusal`."""
    result = given.calculate()
    words, charts = given.explain(result)
    tables = [_side_by_side(result, names) for names in result.columns]
    apart = {"warnings", *(name for names in result.columns for name in names)}
    facts = []
    for name, label in _labels(result).items():
        value = getattr(result, name)
        if name in apart or value is None or value == []:
            continue
        if isinstance(value, list) and isinstance(value[0], Figures):
            columns = _labels(value[0])
            ranked = sorted(value, key=lambda row: getattr(row, "rank", 0))
            rows = [[_cell(row, column) for column in columns] for row in ranked]
            tables.append(Table(label, list(columns.values()), rows))
        else:
            facts.append((label, _cell(result, name)))
    return Shown(words, result.warnings, facts, [table for table in tables if table.rows], charts)


def _labels(figures: Figures) -> dict[str, str]:
    """A result with no label is a name for programs, which the page gives in words elsewhere."""
    declared = type(figures).model_fields
    return {name: label_of(field) for name, field in declared.items() if field.title}


def _side_by_side(result: Answer, names: tuple[str, ...]) -> Table:
    labels = _labels(result)
    rows = zip(*(getattr(result, name) for name in names), strict=True)
    return Table("", [labels[name] for name in names], [[*map(_value, row)] for row in rows])


def _cell(figures: Figures, name: str) -> Any:
    value = getattr(figures, name)
    if get_origin(bare(type(figures).model_fields[name].annotation)) is Literal:
        return word(value)
    return _value(value)


def _value(value: Any) -> Any:
    if isinstance(value, list):
        more = ["…"] if len(value) > _LONGEST_LIST else []
        return "; ".join([*map(wording.number, value[:_LONGEST_LIST]), *more])
    # A reliability of 0.99999 must not read as 1.
    return wording.number(value, 7) if isinstance(value, float) and 0.999 < value < 1 else value
