import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection


@pytest.fixture
def at_once(transactional_db):
    """at_once(f, g) runs them on connections of their own, and gives their results."""

    def run(*calls):
        start = threading.Barrier(len(calls))

        def one(call):
            start.wait()
            try:
                return call()
            finally:
                connection.close()

        with ThreadPoolExecutor(len(calls)) as pool:
            return list(pool.map(one, calls))

    return run
