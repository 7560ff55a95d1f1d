"""What a part's events and depth readings say of its cracks."""

from dataclasses import dataclass
from datetime import date

from reliability.maths.histories import History, Series

DEPTH = "crack_depth"


@dataclass(frozen=True, slots=True)
class OpenCrack:
    found: date
    # The last day on which it was found, measured or inspected.
    seen: date
    # The depths above zero of each point that has any, from the first to the last.
    measured: list[Series]

    @property
    def depths(self) -> list[tuple[date, float]]:
        """Each point's last."""
        return [(_day(series, -1), float(series.values[-1])) for series in self.measured]

    def reached(self, depth: float) -> list[date]:
        """The first day on which each point was that deep."""
        deep = (series[series.values >= depth] for series in self.measured)
        return [_day(series, 0) for series in deep if len(series)]


def open_crack(history: History) -> OpenCrack | None:
    """One found, or measured, since the last repair or renewal."""
    events = history.present_events()
    repairs = [place for place, (_, kind) in enumerate(events) if kind == "repair"]
    closed = events[repairs[-1]][0] if repairs else max(history.renewals, default=None)
    events = events[repairs[-1] + 1 :] if repairs else events
    # A depth taken on the day of a repair or a renewal is that of the crack which it closed.
    first = closed.toordinal() + 1 if closed else (history.installed or date.min).toordinal()
    measured = [series[series.days >= first] for series in history.readings.get(DEPTH, {}).values()]
    deep = [series[series.values > 0] for series in measured if (series.values > 0).any()]
    findings = [day for day, kind in events if kind == "crack"]
    findings += [_day(series, 0) for series in deep]
    if not findings:
        return None
    looks = [day for day, kind in events if kind == "inspection"]
    seen = max(findings + looks + [_day(series, -1) for series in deep])
    return OpenCrack(min(findings), seen, deep)


def unchecked_repair(history: History) -> date | None:
    """The day on which a crack was repaired, if there has been no inspection since."""
    depths = history.readings.get(DEPTH, {}).values()
    measured = [day for series in depths for day in series.days[series.values > 0].tolist()]
    closed = max(history.starts, default=date.min).toordinal()
    cracked, repaired = False, None
    for day, kind in history.present_events():
        if kind == "crack":
            cracked = True
        elif kind == "inspection":
            repaired = None
        elif kind == "repair":
            if cracked or any(closed < moment <= day.toordinal() for moment in measured):
                repaired = day
            cracked, closed = False, day.toordinal()
    return repaired


def _day(series: Series, place: int) -> date:
    return date.fromordinal(int(series.days[place]))
