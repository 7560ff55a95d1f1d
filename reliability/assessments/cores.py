"""Shares a command's assessments among the machine's cores, as workers share them."""

import multiprocessing
import os
import sys
from contextlib import suppress

from django.db import connection, connections

from reliability.assessments import storing

# Results are stored one chunk at a time, so more would only wait for each other.
_MOST_PROCESSES = 4


def refresh_on_all_cores() -> None:
    """As `storing.refresh`. It forks, so call it only in a process with no other threads."""
    helpers = []
    for _ in range(_processes() - 1):
        connections.close_all()
        helpers.append(multiprocessing.get_context("fork").Process(target=_help, daemon=True))
        helpers[-1].start()
    storing.refresh()
    for helper in helpers:
        helper.join()


def _processes() -> int:
    # Elsewhere a fork is missing, or unsafe once the system's libraries are loaded.
    if sys.platform != "linux" or connection.in_atomic_block:
        return 1
    whole_chunks = storing.stale_assets().count() // storing.CHUNK
    return min(whole_chunks, len(os.sched_getaffinity(0)), _MOST_PROCESSES)


def _help() -> None:
    # Whatever this drops, the first process does itself, and reports if it fails there too.
    with suppress(Exception, KeyboardInterrupt):
        storing.refresh()
    connections.close_all()
