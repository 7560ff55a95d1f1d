"""A kind of sheet, and one sheet of that kind as typed columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Field, Model
from django.utils.text import capfirst

from equipment.models.fields import probability, share
from equipment.phrases import Phrase
from equipment.sheets.report import Remark, Report, Tally, Trail


def is_share(field: Field) -> bool:
    """Whether it runs from 0 to 1, and so may be written in per cent."""
    return probability in field.validators or share in field.validators


@dataclass(frozen=True)
class Kind:
    """Its columns are the model's editable fields. Another record is referred to by its code."""

    name: str
    model: type[Model]
    required: tuple[str, ...]
    # Writes all the sheets of this kind, inside the load's transaction.
    store: Callable[[list["Batch"]], None]
    # Checks a sheet against the rules that need no stored record, before the transaction.
    check: Callable[["Batch"], None] | None = None
    # Marks what went stale when these records were written or are about to be removed.
    touch: Callable[[list[int]], None] | None = None
    # Columns that are not fields, but bear on them.
    extras: tuple[str, ...] = ()

    @cached_property
    def fields(self) -> dict[str, Field]:
        meta = self.model._meta
        editable = [f for f in (*meta.fields, *meta.many_to_many) if f.editable]
        found = {f.name: f for f in editable if not f.primary_key or f.is_relation}
        return {name: found[name] for name in self.required} | found

    @property
    def label(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    @property
    def columns(self) -> list[str]:
        return [*self.fields, *self.extras]

    def is_number(self, name: str) -> bool:
        return isinstance(self.fields.get(name), models.FloatField | models.IntegerField)

    def is_share(self, name: str) -> bool:
        return name in self.fields and is_share(self.fields[name])

    def is_text(self, name: str) -> bool:
        textual = models.CharField | models.TextField | models.ForeignKey
        return name in self.extras or isinstance(self.fields[name], textual)


@dataclass
class Batch:
    """`rows` are the numbers that the user sees; a row is addressed by its index among them."""

    kind: Kind
    place: str
    rows: list[int]
    report: Report
    columns: dict[str, list[Any]] = field(default_factory=dict)
    # Our columns' headers in the file.
    titles: dict[str, str] = field(default_factory=dict)
    # For readings that came wide: the header of each value.
    sources: list[str] = field(default_factory=list)
    # By column, the `rows` that leave it out, as only JSON records can.
    absent: dict[str, set[int]] = field(default_factory=dict)
    refused: set[int] = field(default_factory=set)

    @cached_property
    def tally(self) -> Tally:
        return Tally(self.place, self.kind.name)

    @property
    def trail(self) -> Trail:
        return self.report.trails.setdefault(self.kind.name, Trail())

    def refuse(self, index: int, column: str, cause: Phrase, *, follows: bool = False) -> None:
        """An error that `follows` from another is told only when rows are skipped."""
        self.refused.add(index)
        self.tally.refused = len(self.refused)
        title = self.titles.get(column, self.sources[index] if self.sources and column else column)
        if self.report.skipping or not follows:
            self.report.refuse(Remark(self.place, self.rows[index], title, cause))

    def accepted(self) -> Iterator[int]:
        return (index for index in range(len(self.rows)) if index not in self.refused)

    def row(self, index: int) -> dict[str, Any]:
        """Without the columns that it leaves out, which keep their stored values."""
        given = (name for name in self.columns if self.rows[index] not in self.absent.get(name, ()))
        return {name: self.columns[name][index] for name in given}
