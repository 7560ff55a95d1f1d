"""What a load did with every row, and what it has to say."""

from dataclasses import dataclass, field
from typing import Any

from equipment.phrases import Phrase, Refusal

MOST_KEPT = 10_000
MOST_SHOWN = 100


@dataclass(frozen=True)
class Remark:
    place: str
    row: int | None
    column: str
    text: Phrase

    def __str__(self) -> str:
        row = str(Phrase("row {number}", number=str(self.row))) if self.row else ""
        return f"{', '.join(filter(None, [self.place, row, self.column]))}: {self.text}"


class Question(Refusal):
    """A file that can be read in two ways. `field` names the option that settles it."""


@dataclass
class Tally:
    """Each row of one sheet is counted once."""

    place: str
    kind: str
    loaded: int = 0
    updated: int = 0
    repeated: int = 0
    refused: int = 0

    @property
    def rows(self) -> int:
        return self.loaded + self.updated + self.repeated + self.refused

    def __str__(self) -> str:
        return str(
            Phrase(
                "{place}: {kind}, {rows} in all: {loaded} loaded, {updated} updated, "
                "{repeated} repeated, {refused} refused.",
                **{name: str(value) for name, value in (vars(self) | {"rows": self.rows}).items()},
            )
        )


@dataclass
class Trail:
    """What was written to one model, which is what an undo needs."""

    created: list[int] = field(default_factory=list)
    # {id: {field: (before, after)}}
    updated: dict[int, dict[str, tuple[Any, Any]]] = field(default_factory=dict)


@dataclass
class Report:
    tallies: list[Tally] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    error_count: int = 0
    # Whether some error is of a whole file or column, so that skipping rows cannot get past it.
    blocked: bool = False
    # The options that would settle the ambiguities met.
    questions: set[str] = field(default_factory=set)
    trails: dict[str, Trail] = field(default_factory=dict)

    def refuse(self, remark: Remark) -> None:
        self.error_count += 1
        if len(self.errors) < MOST_KEPT:
            self.errors.append(remark)

    def block(self, place: str, refusal: Refusal, row: int | None = None, column: str = "") -> None:
        self.blocked = True
        self.error_count += 1
        self.errors.insert(0, Remark(place, row, column, refusal.phrase))
        if isinstance(refusal, Question):
            self.questions.add(refusal.field)

    def notice(self, place: str, text: Phrase, row: int | None = None, column: str = "") -> None:
        self.notices.append(Remark(place, row, column, text))

    def ordered_errors(self) -> list[Remark]:
        order = {tally.place: index for index, tally in enumerate(self.tallies)}
        return sorted(self.errors, key=lambda error: (order.get(error.place, -1), error.row or 0))

    def error_lines(self) -> list[str]:
        lines = [str(error) for error in self.ordered_errors()[:MOST_SHOWN]]
        if rest := self.error_count - len(lines):
            lines.append(str(Phrase("Further errors, not shown: {count}", count=rest)))
        return lines


class Refused(Refusal):
    """A load that wrote nothing. Its text lists the errors."""

    def __init__(self, report: Report) -> None:
        phrase = Phrase("Nothing was loaded. Errors: {count}", count=report.error_count)
        super().__init__(phrase.template, **phrase.values)
        self.report = report

    def __str__(self) -> str:
        return "\n".join([str(self.phrase), *self.report.error_lines()])
