"""Each release's backup, made by keep.py, must open whole in every later release."""

import zipfile
from pathlib import Path

import pytest

from tests.config.backups.rows import tables

pytestmark = pytest.mark.processes
BACKUPS = sorted(Path(__file__).parent.glob("*.zip"))


def test_the_first_release_is_kept():
    assert BACKUPS[0].name == "0.1.0.zip"


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_releases_data_opens_whole(backup, site, tmp_path):
    site.run("restore", backup)
    site.run("backup", again := tmp_path / "again.zip")
    now = tables(again, tmp_path)
    for name, rows in tables(backup, tmp_path).items():
        kept = [{column: row[column] for column in rows[0]} for row in now[name]] if rows else []
        assert kept == rows, name

    site.serve()
    pages = site.pages("admin")
    [photo] = [name for name in zipfile.ZipFile(backup).namelist() if name.endswith(".jpg")]
    assert pages.get("/orders/photos/1.jpg").content == zipfile.ZipFile(backup).read(photo)
    assert "Worn keyway" in pages.get("/orders/1/").text
    for address in (
        "/plans/1/",
        "/plans/2/moves/",
        "/plans/1/budget/",
        "/savings/1/",
        "/imports/1/",
    ):
        assert pages.get(address).status_code == 200, address
    jobs = site.api("viewer").get("plans/approved/").json()["jobs"]
    assert jobs
    assert all(job["reason"] for job in jobs)
