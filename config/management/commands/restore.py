from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from config.backups.restoring import restore
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Check a backup and put it in place, on SQLite or PostgreSQL. Stop the site first."
    # The present database may be the damaged one.
    upgrades_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--force", action="store_true", help="replace the site's present data")

    def handle(self, *, file: Path, force: bool, **options: Any) -> None:
        kept = restore(file, overwrite=force)
        self.stdout.write(
            f"Restored {file}." + (f" What it replaced is in {kept}." if kept else "")
        )
