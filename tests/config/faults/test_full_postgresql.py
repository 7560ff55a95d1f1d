"""PostgreSQL answers a write with the error that it gives on a full disk."""

from contextlib import contextmanager

import pytest

from tests.config.faults import plant
from tests.config.faults.holding import FINISHING
from tests.config.faults.plant import count
from tests.sites import POSTGRES

pytestmark = [pytest.mark.processes, pytest.mark.skipif(not POSTGRES, reason="needs PostgreSQL")]

FULL = "Nothing was saved: the disk is full"


@contextmanager
def full_at(site, statement, condition="true"):
    with site.connect() as database:
        database.execute(
            """CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN RAISE disk_full; END'"""
        )
        database.execute(
            f"CREATE TRIGGER fill AFTER {statement} FOR EACH ROW WHEN ({condition}) "
            "EXECUTE FUNCTION fill()"
        )
        yield
        database.execute("DROP FUNCTION fill CASCADE")


def test_a_request_a_load_and_a_plan_fail_whole_and_can_be_repeated(site, tmp_path):
    site.serve()
    plant.add_parts(api := site.api(), "P")
    plant.assessed(api, "P")
    (sheet := tmp_path / "readings.csv").write_text(plant.as_csv(plant.readings("P", 50)))
    with full_at(site, "INSERT ON equipment_reading", "NEW.value = 49"):
        assert api.post("readings/", json=plant.readings("P", 50)).status_code == 507
        assert site.run("load", sheet, check=False).stderr.startswith(FULL)
    assert count(site, "equipment_reading") == 0
    site.run("load", sheet)
    assert count(site, "equipment_reading") == 50

    plant.assessed(api, "P")
    with full_at(site, FINISHING, "NEW.status = 'done'"):
        assert plant.ended(site, plant.start_plan(api)) == ("failed", 1)
    assert count(site, "maintenance_plan") == 0
    assert plant.ended(site, plant.start_plan(api)) == ("done", 1)
