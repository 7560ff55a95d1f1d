"""Tells a fault of the machine from a fault of the program."""

import errno
import sqlite3
from collections.abc import Iterator

from django.db import InterfaceError, OperationalError

from equipment.phrases import Phrase

DISK_FULL = Phrase("Nothing was saved: the disk is full, or failed to write. Free some space.")

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_SQLITE_NO_ROOM = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR_WRITE,
    sqlite3.SQLITE_IOERR_FSYNC,
    sqlite3.SQLITE_IOERR_SHMOPEN,
    sqlite3.SQLITE_IOERR_SHMSIZE,
)
_POSTGRES_NO_ROOM = "53100"


def disk_is_full(error: BaseException | None) -> bool:
    return any(
        getattr(cause, "errno", None) in _NO_ROOM
        or getattr(cause, "sqlite_errorcode", None) in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", None) == _POSTGRES_NO_ROOM
        for cause in _causes(error)
    )


def database_is_away(error: BaseException | None) -> bool:
    """A lost connection, a lock's time-out or a deadlock: the same work may succeed later."""
    return any(
        isinstance(cause, OperationalError | InterfaceError)
        # SQLite reports a wrong query with the same class.
        and getattr(cause.__cause__, "sqlite_errorcode", None) != sqlite3.SQLITE_ERROR
        for cause in _causes(error)
    )


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """The rollback after a fault often fails too, and its error then hides the first."""
    while error:
        yield error
        error = error.__cause__ or error.__context__
