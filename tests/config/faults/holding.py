"""Holds a site's work at a known point, through its database alone."""

from contextlib import contextmanager

from tests.sites import wait_for

_SPILLED = 20_000_000
_WAITING = """SELECT count(*) FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'"""

# The last statements of their transactions, when all the rest is written but not committed.
FINISHING = "UPDATE OF finished ON equipment_operation"
ASSESSING = "INSERT ON reliability_pastforecast"


@contextmanager
def trap(site, statement):
    """Whoever runs the statement hangs in it. Yields a function that waits until someone has.

    On SQLite nothing ends the wait, so stop that process inside the block.
    """
    with (_postgres_trap if site.postgres else _sqlite_trap)(site, statement) as caught:
        yield lambda: wait_for(caught)


@contextmanager
def no_writes(site):
    """Every write waits until the block ends."""
    with site.connect() as database:
        database.execute("BEGIN" if site.postgres else "BEGIN IMMEDIATE")
        if site.postgres:
            database.execute("LOCK equipment_change IN EXCLUSIVE MODE")
        yield
        database.execute("ROLLBACK")


def waiting(site):
    """How many connections to PostgreSQL wait for a lock."""
    return site.sql(_WAITING)[0][0]


@contextmanager
def _postgres_trap(site, statement):
    with site.connect() as database:
        database.execute("SELECT pg_advisory_lock(1)")
        database.execute(
            """CREATE OR REPLACE FUNCTION hang() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END'"""
        )
        database.execute(f"CREATE TRIGGER trap AFTER {statement} EXECUTE FUNCTION hang()")
        yield lambda: site.sql(f"{_WAITING} AND wait_event = 'advisory'")[0][0]
        database.execute("SELECT pg_advisory_unlock(1)")
        database.execute("DROP FUNCTION hang CASCADE")


@contextmanager
def _sqlite_trap(site, statement):
    """The trigger writes more than the cache holds, which shows in the log's size, then spins."""
    site.sql("CREATE TABLE ballast (bytes)")
    site.sql(
        f"""CREATE TRIGGER trap AFTER {statement} BEGIN
            INSERT INTO ballast VALUES (zeroblob({2 * _SPILLED}));
            SELECT (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
                SELECT count(*) FROM n);
        END"""
    )
    log = site.folder / "resurs.sqlite3-wal"
    with site.connect() as database:
        # While this connection is open the log stays in place.
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        yield lambda: log.stat().st_size > _SPILLED
        database.executescript("DROP TRIGGER trap; DROP TABLE ballast")
