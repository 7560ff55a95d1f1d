"""A list as the body: every row is written, or none, and each bad row is named."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from equipment import records
from equipment.api.problems import INVALID, Fault, Faults, TooLarge, faults_of

MOST_ROWS = 5000

Result = TypeVar("Result")


@records.together()
def write_all(
    rows: list[Any],
    write: Callable[[Any], Result],
    order: Callable[[list[Any]], Iterable[int]] = lambda rows: range(len(rows)),
) -> list[Result]:
    """The results, in the order of `rows`. `order` gives the indices in the order of writing."""
    if len(rows) > MOST_ROWS:
        message = _("A batch may have at most {count} rows. Send it in parts.")
        raise TooLarge(message.format(count=MOST_ROWS))
    results: dict[int, Result] = {}
    faults: list[Fault] = []
    for index in order(rows):
        try:
            results[index] = write(rows[index])
        except INVALID as error:
            faults += faults_of(error, index)
    if faults:
        raise Faults(sorted(faults, key=lambda fault: fault.path[0]))
    return [results[index] for index in range(len(rows))]
