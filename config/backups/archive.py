"""The archive: a ZIP file with a manifest of every member's SHA-256."""

import hashlib
import json
import os
import shutil
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from django.utils import timezone

from equipment.phrases import Refusal

FORMAT = 1
DATABASE, SECRET_KEY, UPLOADS = "database.sqlite3", "secret_key", "uploads"
_MANIFEST = "manifest.json"


def pack(target: Path, members: Mapping[str, Path]) -> None:
    """`target` appears whole or not at all, and only its owner can read it."""
    draft = target.with_name(f"{target.name}.{os.getpid()}.part")
    draft.touch(mode=0o600)
    try:
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
                sums = {}
                for name, path in members.items():
                    # The running site may have discarded an upload meanwhile.
                    with suppress(FileNotFoundError):
                        sums[name] = _add(archive, name, path)
                manifest = {"format": FORMAT, "made": timezone.now().isoformat(), "sha256": sums}
                archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def unpack(source: Path, folder: Path) -> None:
    """Refuses an archive that is not ours, or not whole."""
    try:
        with zipfile.ZipFile(source) as archive:
            sums = _checksums(archive, source)
            if (
                sum(archive.getinfo(name).file_size for name in sums)
                > shutil.disk_usage(folder).free
            ):
                raise Refusal("There is no room to unpack {file}.", file=source)
            for name, expected in sums.items():
                if _digest(Path(archive.extract(name, folder))) != expected:
                    raise zipfile.BadZipFile(f"{name} does not match its checksum")
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError) as error:
        raise Refusal(
            "{file} is not a whole Resurs backup: {cause}.", file=source, cause=error.args[0]
        ) from None


def _add(archive: zipfile.ZipFile, name: str, path: Path) -> str:
    """Returns the checksum of the very bytes that it stored, since the file may be growing."""
    digest = hashlib.sha256()
    with path.open("rb") as source, archive.open(name, "w", force_zip64=True) as member:
        while block := source.read(2**20):
            digest.update(block)
            member.write(block)
    return digest.hexdigest()


def _checksums(archive: zipfile.ZipFile, source: Path) -> dict[str, str]:
    try:
        manifest = json.loads(archive.read(_MANIFEST))
        version, sums = int(manifest["format"]), dict(manifest["sha256"])
    except (ValueError, TypeError):
        raise zipfile.BadZipFile("its manifest cannot be read") from None
    if version > FORMAT:
        raise Refusal("{file} was made by a later release of Resurs. Upgrade first.", file=source)
    if DATABASE not in sums:
        raise zipfile.BadZipFile("it holds no database")
    return sums


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
