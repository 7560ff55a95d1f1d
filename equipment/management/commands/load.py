from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from equipment.management.base import ResursCommand
from equipment.sheets.kinds import KINDS
from equipment.sheets.loading import load_files
from equipment.sheets.options import Options


class Command(ResursCommand):
    help = "Import sheets, all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--kind", choices=KINDS, default="")
        parser.add_argument("--dry-run", action="store_true", help="check, and write nothing")

    def handle(self, *args: Any, **given: Any) -> None:
        report = load_files(given["files"], Options(kind=given["kind"]), dry_run=given["dry_run"])
        for line in (*report.notices, *report.tallies):
            self.stdout.write(str(line))
