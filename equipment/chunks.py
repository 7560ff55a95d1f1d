from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

_Item = TypeVar("_Item")


def chunks(items: Iterable[_Item], size: int = 5000) -> Iterator[list[_Item]]:
    """The usual size suits an `__in` lookup, since SQLite limits the number of parameters."""
    remaining = iter(items)
    while some := list(islice(remaining, size)):
        yield some
