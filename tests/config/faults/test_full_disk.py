"""The kernel refuses a process's writes past a size, as it would on a full disk."""

import random
import resource
from contextlib import contextmanager
from io import BytesIO

import pytest
from PIL import Image

from config.backups import archive
from tests.config.faults import plant
from tests.config.faults.plant import count
from tests.make import days_ago

pytestmark = pytest.mark.processes

# Enough for a write to begin, and for the log.
ROOM = (100_000, resource.RLIM_INFINITY)
FULL = "Nothing was saved: the disk is full"


@pytest.fixture(scope="module")
def site(open_site, tmp_path_factory):
    """On SQLite, where it is Resurs that writes the database's files."""
    with open_site(tmp_path_factory.mktemp("disk") / "site", on_postgres=False) as site:
        site.serve()
        yield site


@contextmanager
def full_disk(site):
    server = site.processes[0].pid
    before = resource.prlimit(server, resource.RLIMIT_FSIZE, ROOM)
    try:
        yield
    finally:
        resource.prlimit(server, resource.RLIMIT_FSIZE, before)


def refusal_on_full_disk(site, *command):
    done = site.run(
        *command, check=False, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, ROOM)
    )
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1), done.stderr
    return done.stderr


def readings_of(site, code):
    assert site.sql("PRAGMA integrity_check") == [("ok",)]
    asset = "(SELECT id FROM equipment_asset WHERE code = ?)"
    return site.sql(f"SELECT count(*) FROM equipment_reading WHERE asset_id = {asset}", code)[0][0]


def test_a_load_fails_whole_and_can_be_repeated(site, tmp_path):
    plant.add_parts(site.api(), "L")
    (sheet := tmp_path / "readings.csv").write_text(plant.as_csv(plant.readings("L", 5000)))
    assert refusal_on_full_disk(site, "load", sheet).startswith(FULL)
    assert readings_of(site, "L") == 0
    site.run("load", sheet)
    assert readings_of(site, "L") == 5000


@pytest.mark.parametrize("key", ["", "key"])
def test_an_api_write_fails_whole_and_can_be_repeated(site, key):
    plant.add_parts(api := site.api(), code := f"A{key}")
    batch = [reading | {"note": "long " * 40} for reading in plant.readings(code, 300)]
    headers = {"Idempotency-Key": key} if key else {}
    with full_disk(site):
        refused = api.post("readings/", json=batch, headers=headers)
        assert api.get(f"assets/{code}/").json()["name"] == code
    assert (refused.status_code, refused.json()["detail"][: len(FULL)]) == (507, FULL)
    assert readings_of(site, code) == 0
    api.post("readings/", json=batch, headers=headers).raise_for_status()
    assert readings_of(site, code) == 300
    assert plant.assessed(api, code)["remaining"] == 60


def test_an_order_whose_photo_finds_no_room_stays_open(site):
    plant.add_parts(api := site.api(), "O")
    job = {"asset": "O", "action": "replace", "date": str(days_ago(0))}
    number = api.post("work-orders/", json=job).json()["number"]
    noise = Image.frombytes("RGB", (500, 500), random.Random(0).randbytes(750_000))
    noise.save(photo := BytesIO(), "JPEG", quality=85)
    pages = site.pages("mechanic")

    def complete():
        answer = pages.post(
            f"/orders/{number.removeprefix('WO-')}/complete/",
            data={"date": str(days_ago(0)), "outcome": "replaced", "once": "1"},
            files={"photos": ("photo.jpg", photo.getvalue())},
        )
        status = api.get(f"work-orders/{number}/").json()["status"]
        files = list(site.folder.glob("uploads/orders/*"))
        return answer.status_code, FULL in answer.text, status, len(files)

    with full_disk(site):
        assert complete() == (507, True, "open", 0)
    assert count(site, "equipment_event") == 0
    assert complete() == (302, False, "done", 1)


def test_an_upload_that_is_cut_short_leaves_nothing_to_load(site):
    pages, drafts = site.pages(), count(site, "equipment_import")
    sheet = plant.as_csv(plant.readings("U", 10_000))
    # An empty log has room for the draft's row, so that it is the file that fails.
    site.sql("PRAGMA wal_checkpoint(TRUNCATE)")
    with full_disk(site):
        assert (
            pages.post("/imports/upload/", files={"uploads": ("r.csv", sheet)}).status_code == 507
        )
    assert count(site, "equipment_import") == drafts
    assert list(site.folder.glob("uploads/imports/*")) == []


def test_a_backup_that_fails_leaves_the_one_before_it(site, tmp_path):
    (backup := tmp_path / "backup.zip").write_bytes(b"yesterday")
    assert refusal_on_full_disk(site, "backup", backup).startswith(FULL)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"yesterday"]
    site.run("backup", backup)
    archive.unpack(backup, tmp_path)
