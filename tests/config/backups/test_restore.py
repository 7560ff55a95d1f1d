from pathlib import Path

import pytest

from tests import make
from tests.config.backups.rows import tables

pytestmark = pytest.mark.processes


def test_a_running_site_moves_whole_to_another_database(sqlite_site, empty_site, tmp_path):
    """The second site is on PostgreSQL when the tests are."""
    first, site = sqlite_site, empty_site
    backup, again = tmp_path / "a.zip", tmp_path / "b.zip"
    first.run("load", *make.PLANT_FILES)
    first.run("plan", "--as-of", make.PLANT_DAY, "--horizon-days", 60)
    (first.folder / "uploads" / "orders").mkdir(parents=True)
    (first.folder / "uploads" / "orders" / "photo.jpg").write_bytes(b"a photo")
    first.serve()
    first.run("backup", backup)
    first.stop()

    site.run("restore", backup)
    site.run("backup", again)
    assert tables(again, tmp_path) == tables(backup, tmp_path)
    assert len(tables(again, tmp_path)["equipment_reading"]) == 140
    assert (site.folder / "uploads" / "orders" / "photo.jpg").read_bytes() == b"a photo"

    site.run("plan", "--horizon-days", 7)  # New rows find their ids free.
    assert "--force" in site.run("restore", backup, check=False).stderr
    assert "before-restore" in site.run("restore", backup, "--force").stdout


def test_an_upgrade_backs_up_first_and_that_backup_mends_a_damaged_site(sqlite_site, tmp_path):
    site = sqlite_site
    site.user("admin", "olha")
    site.run("migrate", "sessions", "zero")
    site.run("token", "olha")
    [backup] = (site.folder / "backups").glob("before-upgrade-*.zip")
    assert "django_session" not in tables(backup, tmp_path)

    (site.folder / "resurs.sqlite3").write_bytes(b"damaged" * 1000)
    assert "Cannot use the database" in site.run("token", "olha", check=False).stderr
    site.run("restore", backup, "--force")
    assert site.run("token", "olha").stdout.startswith("rs_")


def test_a_backup_is_the_way_back_from_a_later_release(site, tmp_path):
    site.user("admin", "olha")
    site.run("backup", backup := tmp_path / "a.zip")
    site.user("viewer", "later")
    with site.connect() as database:
        database.execute("ALTER TABLE config_user RENAME COLUMN role TO rank")
        columns = "django_migrations (app, name, applied)"
        database.execute(f"INSERT INTO {columns} VALUES ('config', 'later', '2099-01-01')")
    assert "later release" in site.run("token", "olha", check=False).stderr
    assert "--force" in site.run("restore", backup, check=False).stderr

    kept = site.run("restore", backup, "--force").stdout.split()[-1].removesuffix(".")
    assert site.sql("SELECT username, role FROM config_user") == [("olha", "admin")]
    if site.postgres:
        assert site.sql(f"SELECT count(*) FROM {kept}.config_user") == [(2,)]
    else:
        assert len(tables(Path(kept), tmp_path)["config_user"]) == 2
