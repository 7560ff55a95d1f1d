"""The work of a page must not grow with the plant."""

import json

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from config.accounts.models import issue_token
from equipment.models import Asset, Event, PartType, Reading
from equipment.sheets.loading import load_files
from equipment.web.lists import PAGE_ROWS
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from reliability.assessments import forecasts, storing
from reliability.assessments.models import Assessment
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


@pytest.fixture
def many_types(db):
    """More than the 1,000 terms that SQLite takes in one condition."""
    life = {"life_unit": "days", "interval": 100, "name": "Seal"}
    kinds = PartType.objects.bulk_create(PartType(code=f"T{n}", **life) for n in range(1100))
    assets = Asset.objects.bulk_create(
        Asset(code=kind.code, name="Seal", type=kind, installed=make.days_ago(40)) for kind in kinds
    )
    day = make.days_ago(1)
    Event.objects.bulk_create(Event(asset=a, date=day, kind="inspection") for a in assets)
    return Reading.objects.bulk_create(
        Reading(asset=asset, date=day, quantity="wear", value=1) for asset in assets
    )


def test_over_a_thousand_types_are_assessed_and_their_records_exported(many_types, signed_in):
    storing.refresh_assets([reading.asset_id for reading in many_types])
    assert Assessment.objects.filter(remaining=60).count() == 1100
    assert [f.remaining for f in forecasts.forecasts(timezone.localdate())] == [60] * 1100
    assert forecasts.doubts(many_types) == {}
    for kind in ("readings", "events"):
        assert len(signed_in().get(f"/{kind}/?export=csv").content.splitlines()) == 1101


def test_rows_that_tie_are_each_listed_on_one_page(many_types, signed_in):
    client, listed = signed_in(), []
    for page in range(1, 1100 // PAGE_ROWS + 1):
        table = client.get(f"/readings/?sort=-value&page={page}").context["table"]
        listed += [row.record.pk for row in table.paginated_rows]
    assert listed == [reading.pk for reading in many_types]


@pytest.mark.processes
def test_a_command_that_assesses_on_several_cores_stores_each_part_once(site):
    rows = (f"P{n},Seal,days,100,{make.days_ago(n % 90)}" for n in range(2500))
    (sheet := site.folder / "assets.csv").write_text(
        "\n".join(["code,name,life_unit,interval,installed", *rows])
    )
    site.run("load", sheet)
    results = json.loads(site.run("assess").stdout)
    assert {r["asset"]: r["remaining"] for r in results} == {
        f"P{n}": 100 - n % 90 for n in range(2500)
    }
    noted = "SELECT sum(count) FROM equipment_change WHERE model = 'reliability.assessment'"
    assert site.sql(noted) == [(2500,)]
