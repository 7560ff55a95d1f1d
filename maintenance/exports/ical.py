"""A plan as an iCalendar file of all-day events."""

from datetime import date, timedelta

from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from maintenance.plans.models import Plan


def to_ical(plan: Plan | None) -> bytes:
    """A job keeps its UID in every version of the plan, so a subscriber sees it move."""
    calendar = Calendar(version="2.0", prodid="-//Resurs//Schedule//EN")
    calendar.add("x-wr-calname", _("Maintenance schedule"))
    if plan is None:
        return calendar.to_ical()
    for job in plan.jobs.select_related("asset"):
        summary = f"{job.title}: {job.asset}"
        calendar.add_component(_event(plan, job.key, job.date, job.date, summary, job.reason))
    # A stop of the register is one event, from the day of its first job.
    stops = {(s.asset_id, s.end): s for s in plan.stops.select_related("asset").reverse()}
    for stop in stops.values():
        summary = _("Stop: %(asset)s") % {"asset": stop.asset}
        key = f"{stop.asset_id}:stop:{stop.date}"
        calendar.add_component(_event(plan, key, stop.date, stop.end, summary, stop.name))
    return calendar.to_ical()


def _event(plan: Plan, key: str, first: date, last: date, summary: str, about: str) -> Event:
    event = Event(uid=f"{key}@resurs", summary=summary, description=about, transp="TRANSPARENT")
    event.add("dtstamp", plan.created)
    event.add("dtstart", first)
    event.add("dtend", last + timedelta(days=1))
    event.add("sequence", plan.pk)
    event.add("status", "CONFIRMED" if plan.status == Plan.Status.APPROVED else "TENTATIVE")
    return event
