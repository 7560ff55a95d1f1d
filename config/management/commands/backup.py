from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from config.backups.saving import back_up, site_holds_data
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Write the database and the uploads to one archive. The site may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: Any) -> None:
        if file.is_dir() or not file.parent.is_dir():
            raise CommandError(f"{file}: give the name of a file in a folder that exists.")
        if file.resolve() == Path(settings.DATABASES["default"]["NAME"]):
            raise CommandError(f"{file} is the site's own database. Give another name.")
        back_up(file)
        self.stdout.write(f"Saved {file}.")
        if not site_holds_data():
            self.stderr.write(
                f"The site in {settings.DATA_DIR} holds no data. "
                "Are RESURS_DATA_DIR and RESURS_DATABASE_URL set as for the server?"
            )
