"""Named locks across threads, processes and hosts. A killed holder's lock is free at once."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import Error, connection
from filelock import FileLock, Timeout


@contextmanager
def holding(name: str, *, wait: bool = True) -> Iterator[bool]:
    """Yields whether the lock was won; with `wait` it always is. Take it outside transactions."""
    lock = _advisory_lock if connection.vendor == "postgresql" else _file_lock
    with lock(name, wait) as won:
        yield won


def share(work: Callable[[int], None], name: str, keys: Iterable[int]) -> None:
    """Calls `work(key)` under each key's lock, leaving until last the keys that others hold.

    Callers thus divide the keys among them. `work` must be quick for a key that is done.
    """
    held = []
    for key in keys:
        with holding(f"{name} {key}", wait=False) as won:
            if won:
                work(key)
            else:
                held.append(key)
    for key in held:
        with holding(f"{name} {key}"):
            work(key)


def serialise(name: str) -> None:
    """Transactions that call this with one name run one after another, from here to their end."""
    # SQLite's transactions are IMMEDIATE, and so already run one at a time.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_number(name)])


def forget(name: str) -> None:
    """Removes what is left of a lock that guards nothing any more."""
    _file(name).unlink(missing_ok=True)


@contextmanager
def _advisory_lock(name: str, wait: bool) -> Iterator[bool]:
    function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [_number(name)])
        won = wait or cursor.fetchone()[0]
    try:
        yield won
    finally:
        if won:
            # A lost connection has released it already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_number(name)])


@contextmanager
def _file_lock(name: str, wait: bool) -> Iterator[bool]:
    lock = FileLock(_file(name), blocking=wait)
    with suppress(Timeout):
        lock.acquire()
    try:
        yield lock.is_locked
    finally:
        lock.release()


def _file(name: str) -> Path:
    return settings.DATA_DIR / "locks" / f"{_number(name):x}.lock"


def _number(name: str) -> int:
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:7])
