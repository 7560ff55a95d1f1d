"""A plan as an iCalendar file of all-day events.

Its lines are written here, since the library's events are slow to build, and calendar programs ask
for the whole plan again and again.
"""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

from django.utils.translation import gettext as _
from icalendar import vText

from maintenance.plans.models import Plan

_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
# A line has at most 75 bytes. It is not folded inside a character, nor inside an escape if it
# can be helped.
_FOLD = re.compile(rb".{1,74}(?![\x80-\xbf])(?<!\\)|.{1,74}(?![\x80-\xbf])")


def to_ical(plan: Plan | None) -> bytes:
    """A job keeps its UID in every version of the plan, so a subscriber sees it move."""
    return b"".join(
        [
            b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Resurs//Schedule//EN\r\n",
            _text(b"X-WR-CALNAME", _("Maintenance schedule")),
            *(_events(plan) if plan else ()),
            b"END:VCALENDAR\r\n",
        ]
    )


def _events(plan: Plan) -> Iterator[bytes]:
    status = "CONFIRMED" if plan.status == Plan.Status.APPROVED else "TENTATIVE"
    changed = plan.amended or plan.approved or plan.created
    stamp = f"{changed.astimezone(UTC):%Y%m%dT%H%M%SZ}"
    # A calendar moves an event only for a higher number, which has to fit in 31 bits.
    sequence = plan.pk + int((changed - _EPOCH).total_seconds())

    def event(key: str, first: date, last: date, summary: str, about: str) -> bytes:
        head = (
            f"BEGIN:VEVENT\r\nUID:{key}@resurs\r\nDTSTAMP:{stamp}\r\nSEQUENCE:{sequence}\r\n"
            f"DTSTART;VALUE=DATE:{first:%Y%m%d}\r\n"
            f"DTEND;VALUE=DATE:{last + timedelta(1):%Y%m%d}\r\n"
            f"STATUS:{status}\r\nTRANSP:TRANSPARENT\r\n"
        )
        words = _text(b"SUMMARY", summary) + _text(b"DESCRIPTION", about)
        return head.encode() + words + b"END:VEVENT\r\n"

    shown = ("plan", "key", "date", "action", "event_kind", "reasons", "asset__code", "asset__name")
    for job in plan.jobs.select_related("asset").only(*shown):
        yield event(job.key, job.date, job.date, f"{job.title}: {job.asset}", job.reason)
    # A stop of the register is one event, from the day of its first job.
    stops = {(s.asset_id, s.end): s for s in plan.stops.select_related("asset").reverse()}
    for stop in stops.values():
        summary = _("Stop: %(asset)s") % {"asset": stop.asset}
        yield event(f"{stop.asset_id}:stop:{stop.date}", stop.date, stop.end, summary, stop.name)


def _text(name: bytes, value: str) -> bytes:
    return b"\r\n ".join(_FOLD.findall(name + b":" + vText(value).to_ical())) + b"\r\n"
