import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from django.apps import apps
from django.conf import settings
from django.db import DatabaseError, OperationalError, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper as Database
from django.utils import timezone

from config.backups import archive, copying
from config.backups.saving import back_up_before, site_holds_data
from config.backups.schema import LaterRelease, Schema
from config.database import upgrade
from equipment.phrases import Refusal


def restore(source: Path, *, overwrite: bool = False) -> Path | str | None:
    """The site is touched only once the archive has passed its checks and migrations.

    Returns where the data that it overwrote is kept, if there was any.
    """
    site = connections["default"]
    with TemporaryDirectory(dir=settings.DATA_DIR) as name:
        folder = Path(name)
        archive.unpack(source, folder)
        if cause := copying.damage(folder / archive.DATABASE):
            raise Refusal("{file} is not a whole Resurs backup: {cause}.", file=source, cause=cause)
        with copying.sqlite_file(folder / archive.DATABASE) as saved:
            Schema(saved).migrate()
            kept = _make_way(site, overwrite)
            if (folder / archive.UPLOADS).is_dir():
                shutil.copytree(folder / archive.UPLOADS, settings.MEDIA_ROOT, dirs_exist_ok=True)
            if site.vendor == "sqlite":
                site.close()
                copying.copy_file(folder / archive.DATABASE, site.settings_dict["NAME"])
            else:
                copying.copy_rows(saved, site)
        if (key := folder / archive.SECRET_KEY).is_file():
            key.chmod(0o600)
            key.replace(settings.DATA_DIR / archive.SECRET_KEY)
    return kept


def _make_way(site: Database, overwrite: bool) -> Path | str | None:
    occupied = Refusal("This site holds data. Give --force to replace it with the backup's.")
    try:
        upgrade()
        if not site_holds_data():
            return None
    except LaterRelease:
        if overwrite and site.vendor == "postgresql":
            return _set_tables_aside(site)
    except DatabaseError as error:
        if site.vendor != "sqlite" or isinstance(error, OperationalError):
            raise
        if not overwrite:
            raise occupied from None
        return _set_damaged_file_aside(site)
    if not overwrite:
        raise occupied
    return back_up_before("restore")


def _set_tables_aside(site: Database) -> str:
    """This release cannot read a later one's tables, so they are kept as they are."""
    schema = f"before_restore_{timezone.now():%Y%m%d_%H%M%S}"
    ours = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    with transaction.atomic(), site.cursor() as cursor:
        cursor.execute(f"CREATE SCHEMA {schema}")
        for table in site.introspection.table_names(cursor):
            if table.startswith(ours):
                cursor.execute(f"ALTER TABLE {site.ops.quote_name(table)} SET SCHEMA {schema}")
        upgrade()
    return f"the database's schema {schema}"


def _set_damaged_file_aside(site: Database) -> Path:
    site.close()
    path = Path(site.settings_dict["NAME"])
    folder = path.with_name(f"damaged-{timezone.now():%Y%m%d-%H%M%S}")
    folder.mkdir()
    for part in path.parent.glob(f"{path.name}*"):
        part.rename(folder / part.name)
    return folder
