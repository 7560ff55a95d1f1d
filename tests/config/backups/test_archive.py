import json
import zipfile

import pytest

from config.backups import archive
from equipment.phrases import Refusal


@pytest.fixture
def packed(tmp_path):
    (database := tmp_path / "database").write_bytes(bytes(range(256)) * 100)
    archive.pack(target := tmp_path / "backup.zip", {archive.DATABASE: database})
    return target


def rewritten(path, **members):
    with zipfile.ZipFile(path) as old:
        kept = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for name, content in (kept | members).items():
            new.writestr(name, content)
    return path


def test_only_its_owner_can_read_an_archive(packed):
    assert packed.stat().st_mode & 0o777 == 0o600


def test_a_file_that_changes_while_it_is_packed_does_not_spoil_the_archive(packed, tmp_path):
    class Growing(type(tmp_path)):
        def open(self, mode):
            with super().open("ab") as file:
                file.write(b"more")
            return super().open(mode)

    members = {archive.DATABASE: tmp_path / "database", "upload": Growing(tmp_path / "growing")}
    archive.pack(packed, members | {"discarded": tmp_path / "gone"})
    archive.unpack(packed, tmp_path)
    assert (tmp_path / "upload").read_bytes() == b"more"


def test_a_cut_archive_is_refused(packed, tmp_path):
    packed.write_bytes(packed.read_bytes()[:-40])
    with pytest.raises(Refusal, match="not a whole Resurs backup"):
        archive.unpack(packed, tmp_path)


def test_a_changed_member_is_refused_by_name(packed, tmp_path):
    with pytest.raises(Refusal, match=r"database\.sqlite3 does not match its checksum"):
        archive.unpack(rewritten(packed, **{archive.DATABASE: b"other"}), tmp_path)


def test_a_later_format_is_refused(packed, tmp_path):
    manifest = json.dumps({"format": archive.FORMAT + 1, "sha256": {}})
    with pytest.raises(Refusal, match="later release"):
        archive.unpack(rewritten(packed, **{"manifest.json": manifest}), tmp_path)
