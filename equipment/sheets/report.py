"""What a load did with every row, and what it has to say."""

import re
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from equipment.phrases import Phrase, Refusal

MOST_KEPT = 10_000
MOST_SHOWN = 100


@dataclass(frozen=True)
class Remark:
    """As a line of a command's output, it also names the `option` among its text's values."""

    place: str
    row: int | None
    column: str
    text: Phrase

    def to_json(self) -> list[Any]:
        return [self.place, self.row, self.column, self.text.to_json()]

    @classmethod
    def from_json(cls, stored: list[Any]) -> Self:
        place, row, column, text = stored
        return cls(place, row, column, Phrase.from_json(text))

    def __str__(self) -> str:
        row = str(Phrase("row {number}", number=str(self.row))) if self.row else ""
        line = f"{', '.join(filter(None, [self.place, row, self.column]))}: {self.text}"
        if option := self.text.values.get("option"):
            line += f" [{option}]"
        # A cell's line breaks and terminal codes are shown, not obeyed.
        return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], line)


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
class Outline:
    """How one sheet was understood, for the user to check and correct."""

    place: str
    titles: list[str]
    # The first cells under each title.
    samples: list[list[str]]
    kind: str = ""
    # Our column for each title, or "".
    targets: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    # {our column: words in it that are none of its values}
    strangers: dict[str, list[str]] = field(default_factory=dict)
    # The first rows as they would be stored, under a header.
    preview: list[list[str]] = field(default_factory=list)


@dataclass
class Report:
    skipping: bool = False
    outlines: list[Outline] = field(default_factory=list)
    tallies: list[Tally] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    error_count: int = 0
    # Whether some error is of a whole file or column, so that skipping rows cannot get past it.
    blocked: bool = False
    # The options that would settle the ambiguities met.
    questions: set[str] = field(default_factory=set)
    # {model's name: the codes whose rows were refused}
    refused_codes: dict[str, set[str]] = field(default_factory=dict)
    trails: dict[str, Trail] = field(default_factory=dict)

    @property
    def failed(self) -> bool:
        return self.blocked or bool(self.error_count and not self.skipping)

    def refuse(self, remark: Remark) -> None:
        self.error_count += 1
        if len(self.errors) < MOST_KEPT:
            self.errors.append(remark)

    def block(self, place: str, refusal: Refusal, row: int | None = None, column: str = "") -> None:
        self.blocked = True
        self.error_count += 1
        self.errors.append(Remark(place, row, column, refusal.phrase))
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

    def to_json(self) -> dict[str, Any]:
        """All but the trails."""
        return {
            "skipping": self.skipping,
            "blocked": self.blocked,
            "error_count": self.error_count,
            "questions": sorted(self.questions),
            "outlines": list(map(asdict, self.outlines)),
            "tallies": list(map(asdict, self.tallies)),
            "errors": [error.to_json() for error in self.ordered_errors()],
            "notices": [notice.to_json() for notice in self.notices],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        report = cls(**stored)
        report.questions = set(stored.get("questions", ()))
        report.outlines = [Outline(**outline) for outline in stored.get("outlines", ())]
        report.tallies = [Tally(**tally) for tally in stored.get("tallies", ())]
        report.errors = list(map(Remark.from_json, stored.get("errors", ())))
        report.notices = list(map(Remark.from_json, stored.get("notices", ())))
        return report


class Refused(Refusal):
    """A load that wrote nothing. Its text lists the errors."""

    def __init__(self, report: Report) -> None:
        phrase = Phrase("Nothing was loaded. Errors: {count}", count=report.error_count)
        super().__init__(phrase.template, **phrase.values)
        self.report = report

    def __str__(self) -> str:
        return "\n".join([str(self.phrase), *self.report.error_lines()])
