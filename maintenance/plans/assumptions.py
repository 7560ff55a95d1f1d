"""What a what-if takes in place of the records."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Any, Self

from equipment.models import Stop
from equipment.phrases import Phrase


@dataclass(frozen=True)
class Assumptions:
    # A stop of the register, by id, that starts on another day and lasts as long.
    stop: int | None = None
    stop_start: date | None = None
    # Every crew's hours are multiplied by it.
    crew_share: float | None = None
    # No part's required reliability is below it.
    reliability: float | None = None

    def __bool__(self) -> bool:
        return bool(self.to_json())

    def to_json(self) -> dict[str, Any]:
        values = asdict(self) | {"stop_start": self.stop_start and self.stop_start.isoformat()}
        return {name: value for name, value in values.items() if value is not None}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        start = stored.get("stop_start")
        return replace(cls(**stored), stop_start=date.fromisoformat(start) if start else None)

    def in_words(self) -> list[Phrase]:
        words = []
        if stop := Stop.objects.filter(pk=self.stop or 0).select_related("asset").first():
            words.append(
                Phrase(
                    "The stop of {code} starts on {start} instead of {recorded}.",
                    code=stop.asset.code,
                    start=self.stop_start,
                    recorded=stop.start,
                )
            )
        if self.crew_share is not None:
            words.append(
                Phrase("Crews have {share} % of their hours.", share=100 * self.crew_share)
            )
        if self.reliability is not None:
            level = Phrase("The required reliability is at least {level}.", level=self.reliability)
            words.append(level)
        return words
