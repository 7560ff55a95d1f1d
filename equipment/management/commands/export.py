from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from equipment.management.base import ResursCommand, output_file
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from equipment.sheets.writing import to_csv, to_xlsx


class Command(ResursCommand):
    help = "Write a sheet that load reads back unchanged."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=[*KINDS, "all"])
        parser.add_argument(
            "--output",
            type=output_file("csv", "xlsx", "json"),
            metavar="F",
            help="a .csv, .xlsx or .json file; without it, JSON goes to standard output",
        )

    def handle(self, *args: Any, kind: str, output: Path | None, **given: Any) -> None:
        extension = output.suffix.lower() if output else ".json"
        if kind == "all" and extension == ".csv":
            raise CommandError("A CSV file holds one kind. Write all of them to .xlsx or .json.")
        names = list(KINDS) if kind == "all" else [kind]
        found = {name: exporting.records(KINDS[name]) for name in names if extension == ".json"}
        sheets = [exporting.sheet(KINDS[name]) for name in names]
        writers = {"csv": lambda: to_csv(sheets[0]), "xlsx": lambda: to_xlsx(*sheets)}
        self.emit(found.get(kind, found), output, writers)
