"""How one plan's jobs differ from another's."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from equipment.phrases import Phrase
from maintenance.plans.keys import done_keys
from maintenance.plans.models import Job, Plan

MOST_MOVES = 200


@dataclass(frozen=True, slots=True)
class Difference:
    """One job, in the old plan, the new one, or both on different days."""

    before: Job | None
    after: Job | None

    @property
    def job(self) -> Job:
        job = self.after or self.before
        assert job
        return job

    @property
    def day(self) -> date:
        return min(job.date for job in (self.before, self.after) if job)

    @property
    def why(self) -> list[Phrase]:
        before, after = self.before, self.after
        if after is None:
            return [Phrase("It is no longer needed within the horizon, or no longer fits.")]
        if not (before and before.latest_date and after.latest_date):
            return list(after.reasons)
        if before.latest_date == after.latest_date:
            return list(after.reasons[1:])
        moved = Phrase(
            "Its latest date moved from {before} to {after}.",
            before=before.latest_date,
            after=after.latest_date,
        )
        return [moved, *after.reasons[1:]]


def differences(old: Plan, new: Plan, new_jobs: Iterable[Job]) -> list[Difference]:
    """By date, within the days that both plans cover. Work done since the old one is left out."""
    before = {job.key: job for job in old.jobs.defer("reasons")}
    after = {job.key: job for job in new_jobs}
    gone = {key for key, job in before.items() if key not in after and job.date <= new.last_day}
    found = [Difference(before[key], None) for key in gone - done_keys(gone, new.as_of)]
    for key, job in after.items():
        if before[key].date != job.date if key in before else job.date <= old.last_day:
            found.append(Difference(before.get(key), job))
    return sorted(found, key=lambda difference: (difference.day, difference.job.key))


def moves(found: list[Difference], codes: dict[int, str]) -> list[Phrase]:
    """The nearest differences, in words."""
    words = [_move(d, codes[d.job.asset_id]) for d in found[:MOST_MOVES]]
    if len(found) > MOST_MOVES:
        words.append(Phrase("Further changes: {count}.", count=len(found) - MOST_MOVES))
    return words


def _move(difference: Difference, code: str) -> Phrase:
    before, after = difference.before, difference.after
    values = {
        "code": code,
        "action": _ACTIONS[difference.job.action],
        "why": _joined(difference.why),
    }
    if before and after:
        return Phrase(
            "{code}, {action}: moved from {before} to {after}. {why}",
            before=before.date,
            after=after.date,
            **values,
        )
    if after:
        return Phrase("{code}, {action}: new on {day}. {why}", day=after.date, **values)
    return Phrase("{code}, {action}: dropped from {day}. {why}", day=difference.day, **values)


def _joined(sentences: list[Phrase]) -> Phrase | str:
    joined: Phrase | str = sentences[0] if sentences else ""
    for sentence in sentences[1:]:
        joined = Phrase("{first} {second}", first=joined, second=sentence)
    return joined


_ACTIONS = {
    "replace": Phrase("replacement"),
    "restore": Phrase("restoration"),
    "service": Phrase("service"),
    "inspect": Phrase("inspection"),
}
