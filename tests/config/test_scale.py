"""The work of a page must not grow with the plant."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from config.accounts.models import issue_token
from equipment.sheets.loading import load_files
from equipment.web.lists import PAGE_ROWS
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from reliability.assessments import storing
from tests import make
from tests.benchmarks.plant import addresses
from tests.benchmarks.plant.sheets import add_crews, write_plant


def count_queries(parts, folder, signed_in):
    """(address, queries) for every page and API list of a plant, which is then rolled back."""
    with transaction.atomic():
        register, readings = write_plant(folder, parts, timezone.localdate())
        load_files(register + readings)
        add_crews(parts)
        storing.refresh()
        approve(make_plan(horizon_days=60))
        client = signed_in("admin")
        token = {"Authorization": f"Bearer {issue_token(make.user('admin'))}"}
        counts = []
        for address in addresses.pages() + addresses.api_lists():
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address, headers=token).status_code == 200, address
            counts.append((address, len(queries)))
        transaction.set_rollback(True)
    return counts


def test_no_page_or_api_list_takes_more_queries_on_a_larger_plant(tmp_path, signed_in):
    small, large = (count_queries(parts, tmp_path, signed_in) for parts in (40, 100))
    # The small plant may skip one query, about a list that is empty there.
    grown = [
        (a, few, many) for (a, few), (_, many) in zip(small, large, strict=True) if many > few + 1
    ]
    assert grown == []
    # A full page has the same rows in both plants, so a query for each would not show above.
    assert [address for address, count in large if count >= PAGE_ROWS] == []


@pytest.mark.processes
def test_a_command_that_computes_nothing_starts_without_scipy(site):
    loaded = site.run("shell", "-v0", "-c", "import sys; print(*sys.modules)").stdout.split()
    assert "reliability.assessments.engine" in loaded
    assert "scipy.special" not in loaded


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL compiles queries")
def test_postgresql_does_not_stop_to_compile_queries(db):
    with connection.cursor() as cursor:
        cursor.execute("SHOW jit")
        assert cursor.fetchone() == ("off",)
