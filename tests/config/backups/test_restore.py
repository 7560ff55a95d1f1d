from pathlib import Path

import pytest

from config.backups import archive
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


def test_a_deleted_records_id_is_not_given_again_after_a_move(site, empty_site, tmp_path):
    site.user("admin")
    gone = site.user("viewer")
    site.sql("DELETE FROM config_user WHERE id = ? RETURNING id", gone)
    site.run("backup", backup := tmp_path / "a.zip")
    empty_site.run("restore", backup)
    assert empty_site.user("planner") == gone + 1


def test_a_damaged_database_is_neither_saved_nor_restored(sqlite_site, tmp_path):
    site, database = sqlite_site, sqlite_site.folder / "resurs.sqlite3"
    site.user("admin")
    site.run("backup", backup := tmp_path / "a.zip")
    good = backup.read_bytes()
    [(page,)] = site.sql("SELECT rootpage FROM sqlite_master WHERE name = 'equipment_reading'")
    [(size,)] = site.sql("PRAGMA page_size")
    with database.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"x" * size)
    assert "the database is damaged" in site.run("backup", backup, check=False).stderr
    assert backup.read_bytes() == good

    archive.pack(bad := tmp_path / "bad.zip", {archive.DATABASE: database})
    refusal = site.run("restore", bad, "--force", check=False).stderr
    assert "bad.zip is not a whole Resurs backup" in refusal
    site.run("restore", backup, "--force")
    assert site.sql("PRAGMA integrity_check") == [("ok",)]


def test_a_backup_of_the_wrong_folder_says_that_it_is_empty(site, tmp_path):
    assert "holds no data" in site.run("backup", tmp_path / "a.zip").stderr
