"""How one plan's jobs differ from another's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from django.db.models import TextField
from django.db.models.functions import Cast

from equipment.phrases import Phrase
from maintenance.plans.keys import done_keys
from maintenance.plans.models import Job, Plan

MOST_MOVES = 200

_ACTIONS = {
    "replace": Phrase("replacement"),
    "restore": Phrase("restoration"),
    "service": Phrase("service"),
    "inspect": Phrase("inspection"),
}


@dataclass(frozen=True, slots=True)
class Difference:
    """One job: in the old plan, in the new one, or in both on different days."""

    job: Job
    before: Job | None
    after: Job | None

    @property
    def why(self) -> list[Phrase]:
        before, after = self.before, self.after
        if after is None:
            return [Phrase("It is no longer needed within the horizon, or no longer fits.")]
        if before and before.latest_date and after.latest_date not in (None, before.latest_date):
            moved = Phrase(
                "Its latest date moved from {before} to {after}.",
                before=before.latest_date,
                after=after.latest_date,
            )
            return [moved, *after.reasons]
        return list(after.reasons)


def dates_of(plan: Plan) -> dict[str, date]:
    # As text, which skips Django's slower conversion of each of SQLite's dates.
    rows = plan.jobs.order_by().values_list("key", Cast("date", TextField()))
    return {key: date.fromisoformat(day) for key, day in rows}


def changed_keys(old: Plan, new: Plan, after: Mapping[str, date]) -> list[str]:
    """By date, within the days that both plans cover. Work done since the old one is left out."""
    before = dates_of(old)
    gone = {key for key, day in before.items() if key not in after and day <= new.last_day}
    days = {key: before[key] for key in gone - done_keys(old, gone, new.as_of)}
    for key, day in after.items():
        if day != before.get(key) and (key in before or day <= old.last_day):
            days[key] = min(day, before.get(key, day))
    return sorted(days, key=lambda key: (days[key], key))


def differences(old: Plan, keys: list[str], new_jobs: Iterable[Job]) -> list[Difference]:
    before = {job.key: job for job in old.jobs.filter(key__in=keys).select_related("asset")}
    after = {job.key: job for job in new_jobs}
    return [
        Difference(job, before.get(key), after.get(key))
        for key in keys
        if (job := after.get(key) or before.get(key))
    ]


def moves(old: Plan, new: Plan, new_jobs: list[Job]) -> list[Phrase]:
    """The nearest differences, in words."""
    keys = changed_keys(old, new, {job.key: job.date for job in new_jobs})
    words = [_move(difference) for difference in differences(old, keys[:MOST_MOVES], new_jobs)]
    if len(keys) > MOST_MOVES:
        words.append(Phrase("Further changes: {count}.", count=len(keys) - MOST_MOVES))
    return words


def _move(difference: Difference) -> Phrase:
    job, why = difference.job, _joined(difference.why)
    values = {"code": job.asset.code, "action": _ACTIONS[job.action], "day": job.date, "why": why}
    if difference.after is None:
        return Phrase("{code}, {action}: dropped from {day}. {why}", **values)
    if difference.before is None:
        return Phrase("{code}, {action}: new on {day}. {why}", **values)
    before = difference.before.date
    return Phrase("{code}, {action}: moved from {before} to {day}. {why}", before=before, **values)


def _joined(sentences: list[Phrase]) -> Phrase | str:
    joined: Phrase | str = sentences[0] if sentences else ""
    for sentence in sentences[1:]:
        joined = Phrase("{first} {second}", first=joined, second=sentence)
    return joined
