from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from operator import itemgetter
from pathlib import Path
from typing import Any

from django.utils import timezone

from equipment import rules
from equipment.management.base import ResursCommand, day, output_file
from equipment.sheets.writing import Sheet, to_csv, to_xlsx
from reliability.assessments import storing
from reliability.assessments.cores import refresh_on_all_cores
from reliability.assessments.forecasts import forecasts
from reliability.assessments.models import RESULT_FIELDS, Assessment
from reliability.maths import safety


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
        results = sorted(_assess(as_of or timezone.localdate()), key=itemgetter("asset"))
        rows = ((r | {"notes": " ".join(map(str, r["notes"]))}).values() for r in results)
        sheet = Sheet("assessments", RESULT_FIELDS, map(list, rows))
        self.emit(results, output, {"csv": lambda: to_csv(sheet), "xlsx": lambda: to_xlsx(sheet)})


def _assess(as_of: date) -> Iterator[dict[str, Any]]:
    if as_of != timezone.localdate():
        for forecast in forecasts(as_of):
            part = storing.as_assessment(forecast)
            yield {n: getattr(part, n) for n in RESULT_FIELDS} | {"asset": forecast.asset.code}
        return
    refresh_on_all_cores()
    stored = [name for name in RESULT_FIELDS if name != "safety_index"]
    for row in Assessment.objects.filter(is_part=True).values("asset__code", *stored).iterator():
        row |= {"asset": row["asset__code"], "safety_index": safety.index_of(row["damage"])}
        yield {name: row[name] for name in RESULT_FIELDS}
