from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.utils import timezone

from equipment import rules
from equipment.management.base import ResursCommand, day, output_file
from equipment.sheets.writing import Sheet, to_csv, to_xlsx
from reliability.assessments import storing
from reliability.assessments.api import RESULT_FIELDS
from reliability.assessments.forecasts import forecasts
from reliability.assessments.models import Assessment


class Command(ResursCommand):
    help = "Life, safety index and state of every part, from the records up to a date."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--as-of", type=day, metavar="DATE", help="Today by default. Only today's is stored."
        )
        parser.add_argument(
            "--output",
            type=output_file("json", "csv", "xlsx"),
            metavar="FILE",
            help="A .json, .csv or .xlsx file. Without it, JSON goes to standard output.",
        )

    def handle(self, *args: Any, as_of: date | None, output: Path | None, **options: Any) -> None:
        rules.check_date("--as-of", as_of)
        parts = sorted(_assess(as_of or timezone.localdate()), key=lambda part: part.asset.code)
        results = [
            {name: getattr(part, name) for name in RESULT_FIELDS} | {"asset": part.asset.code}
            for part in parts
        ]
        rows = ((r | {"notes": " ".join(map(str, r["notes"]))}).values() for r in results)
        sheet = Sheet("assessments", RESULT_FIELDS, map(list, rows))
        self.emit(results, output, {"csv": lambda: to_csv(sheet), "xlsx": lambda: to_xlsx(sheet)})


def _assess(as_of: date) -> list[Assessment]:
    if as_of != timezone.localdate():
        return [storing.as_assessment(forecast) for forecast in forecasts(as_of)]
    storing.refresh()
    return list(Assessment.objects.filter(is_part=True).select_related("asset"))
