"""How maintenance has done over a period. With nothing to go on, an indicator is None, not zero."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from equipment import tree, wording
from equipment.models import Asset, Event
from equipment.models.history import EventKind
from maintenance.orders.models import PENDING, PLANNED, Origin, Status, WorkOrder

_LOST_TIME = (EventKind.DOWNTIME, EventKind.SLOW_RUN)
_PLANNED_WORK = (
    EventKind.REPLACEMENT, EventKind.RESTORATION, EventKind.REPAIR, EventKind.INSPECTION,
)  # fmt: skip


@dataclass(frozen=True)
class Period:
    """Both ends are included. Without `under`, the whole plant."""

    first: date
    last: date
    under: Asset | None = None

    def events(self) -> QuerySet[Event]:
        return self._within(Event.objects.filter(date__range=(self.first, self.last)))

    def orders(self) -> QuerySet[WorkOrder]:
        return self._within(WorkOrder.objects.all())

    def hours(self, installed: date | None = None, retired: date | None = None) -> int:
        """The calendar hours of the period in which an asset was in service."""
        days = (
            min(self.last, retired or self.last) - max(self.first, installed or self.first)
        ).days
        return 24 * max(days + 1, 0)

    def _within(self, records: QuerySet[Any]) -> QuerySet[Any]:
        return records.filter(tree.under(self.under)) if self.under else records


@dataclass(frozen=True)
class Indicator:
    name: str
    value: float | None
    unit: str
    formula: str
    # The two sides of the formula's division.
    over: tuple[float, float]

    @property
    def text(self) -> str:
        if self.value is None:
            return _("Not enough data")
        if self.unit == "share":
            return wording.percent(self.value, 4 if self.value > 0.99 else 3)
        return wording.amount(self.value, self.unit)


def indicators(period: Period) -> dict[str, Indicator]:
    return _time_lost(period) | _failures(period) | _orders(period)


def _ratio(name: str, formula: str, above: Any, below: Any, unit: str = "share") -> Indicator:
    value = above / below if below and above is not None else None
    return Indicator(name, value, unit, formula, (above or 0, below or 0))


def _time_lost(period: Period) -> dict[str, Indicator]:
    """Over the machines that record lost time: of the others, nothing is known."""
    lost = period.events().filter(kind__in=_LOST_TIME, hours__isnull=False)
    machines = lost.values_list("asset", "asset__installed", "asset__retired").distinct()
    calendar = sum(period.hours(installed, retired) for _pk, installed, retired in machines)
    hours = dict(lost.values_list("kind").annotate(total=Sum("hours")))
    down, slow = (hours.get(kind) for kind in _LOST_TIME)
    return {
        "downtime": _ratio(
            _("Downtime"),
            _("Hours of downtime ÷ calendar hours of the machines that record lost time"),
            down,
            calendar,
        ),
        "slow_run": _ratio(
            _("Slow running"), _("Hours of slow running ÷ the same calendar hours"), slow, calendar
        ),
        "availability": _ratio(
            _("Availability"),
            _("(Calendar hours − hours of downtime) ÷ calendar hours"),
            None if down is None else max(calendar - down, 0),
            calendar,
        ),
    }


def _failures(period: Period) -> dict[str, Indicator]:
    # A failure that was mended without a renewal is on record as a repair.
    failure = Q(kind=EventKind.FAILURE) | Q(order__origin=Origin.FAILURE)
    work = Q(kind__in=_PLANNED_WORK)
    found = period.events().aggregate(
        failures=Count("pk", filter=failure),
        timed=Count("hours", filter=failure),
        repair_hours=Sum("hours", filter=failure),
        planned=Count("pk", filter=work & (Q(order=None) | Q(order__origin__in=PLANNED))),
        jobs=Count("pk", filter=work | failure),
    )
    under = period.under
    days = (period.hours(under.installed, under.retired) if under else period.hours()) / 24
    return {
        "mtbf": _ratio(
            _("Mean time between failures"),
            _("Days in the period ÷ failures of all the chosen equipment"),
            days,
            found["failures"],
            "days",
        ),
        "mttr": _ratio(
            _("Mean time to repair"),
            _("Hours recorded on failures ÷ failures that have hours"),
            found["repair_hours"],
            found["timed"],
            "hours",
        ),
        "planned": _ratio(
            _("Planned share"),
            _("Jobs not caused by a failure or a defect ÷ all jobs"),
            found["planned"],
            found["jobs"],
        ),
    }


def _orders(period: Period) -> dict[str, Indicator]:
    planned = period.orders().filter(origin__in=PLANNED)
    days = (period.first, period.last)
    done = Q(status=Status.DONE, done_date__range=days)
    missed = Q(status__in=PENDING, limit__range=days, limit__lt=timezone.localdate())
    found = planned.annotate(limit=Coalesce("latest_date", "planned_date")).aggregate(
        on_time=Count("pk", filter=done & Q(done_date__lte=F("limit"))),
        owed=Count("pk", filter=done | missed),
        used=Sum("life_used", filter=done),
        renewed=Count("life_used", filter=done),
    )
    return {
        "on_time": _ratio(
            _("Done on time"),
            _("Planned orders done by their latest date ÷ those done or past that date"),
            found["on_time"],
            found["owed"],
        ),
        "life_used": _ratio(
            _("Life used at replacement"),
            _("Sum of each part's age over its median life, or its interval ÷ planned renewals"),
            found["used"],
            found["renewed"],
        ),
    }
