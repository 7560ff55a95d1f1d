import os
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.db import connections
from django.utils import timezone

from config.accounts.models import User
from config.backups import archive, copying
from config.backups.schema import Schema
from equipment.models import Asset, PartType
from equipment.phrases import Refusal


def site_holds_data() -> bool:
    return any(model.objects.exists() for model in (User, Asset, PartType))


def back_up(target: Path, *, even_if_damaged: bool = False) -> None:
    """The site may be running. A copy that `restore` would refuse does not replace `target`."""
    site = connections["default"]
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        database = Path(folder, archive.DATABASE)
        if site.vendor == "sqlite":
            copying.copy_file(site.settings_dict["NAME"], database)
            if not even_if_damaged and (cause := copying.damage(database)):
                raise Refusal(
                    "Nothing was saved: the database is damaged ({cause}). "
                    "Restore the last backup.",
                    cause=cause,
                )
        else:
            with copying.sqlite_file(database) as copy:
                Schema(copy).migrate()
                copying.copy_rows(site, copy)
        members = {
            archive.DATABASE: database,
            archive.SECRET_KEY: settings.DATA_DIR / archive.SECRET_KEY,
        }
        # Listed after the snapshot: a file is stored before the row that names it.
        archive.pack(target, members | _uploads())


def back_up_before(change: str) -> Path:
    """Into the data folder, under a name that says why."""
    target = settings.DATA_DIR / "backups" / f"before-{change}-{timezone.now():%Y%m%d-%H%M%S}.zip"
    target.parent.mkdir(exist_ok=True)
    back_up(target, even_if_damaged=True)
    return target


def _uploads() -> dict[str, Path]:
    def unless_discarded(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise error

    folders = os.walk(settings.MEDIA_ROOT, onerror=unless_discarded)
    paths = sorted(Path(folder, name) for folder, _, names in folders for name in names)
    return {f"{archive.UPLOADS}/{p.relative_to(settings.MEDIA_ROOT).as_posix()}": p for p in paths}
