"""Due dates of a job that repeats by the calendar."""

from datetime import date

from dateutil.relativedelta import relativedelta

from equipment.terms import DAYS_PER_UNIT
from reliability.maths.clocks import to_date

_MONTHS = {"months": 1, "years": 12}


def due_date(start: date, interval: float, unit: str, number: int = 1) -> date | None:
    """`number` intervals after the start; None beyond the calendar.

    Whole months keep the day of the month: from 31 January come 28 February, then 31 March.
    """
    day = to_date(start.toordinal() + number * interval * DAYS_PER_UNIT[unit])
    months = round(float(interval) * _MONTHS.get(unit, 0), 6)
    if day and day.year < date.max.year and months and months.is_integer():
        return start + relativedelta(months=number * int(months))
    return day


def next_in_cycle(anchor: date, last_done: date, interval: float, unit: str) -> int:
    """The number of a fixed cycle's next job. The last one done stands for the nearest due."""
    return round((last_done - anchor).days / (interval * DAYS_PER_UNIT[unit])) + 1
