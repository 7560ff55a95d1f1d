from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from equipment.management.base import ResursCommand, day, output_file
from equipment.phrases import Refusal
from equipment.sheets.writing import to_csv, to_xlsx
from maintenance.plans.making import Request, make_plan
from maintenance.plans.results import as_data, as_sheets
from reliability.assessments.cores import refresh_on_all_cores


class Command(ResursCommand):
    help = "Assesses every part, plans the jobs and stops, and stores the plan as a draft."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--as-of", type=day, metavar="DATE", help="Today by default.")
        parser.add_argument(
            "--horizon-days", type=int, default=365, metavar="N", help="365 by default."
        )
        parser.add_argument(
            "--step-days",
            type=int,
            choices=[1, 7],
            help="By default 1, or 7 for a large plant or a long horizon.",
        )
        parser.add_argument(
            "--output",
            type=output_file("json", "csv", "xlsx"),
            metavar="FILE",
            help="A .json, .csv or .xlsx file. Without it, JSON goes to standard output.",
        )

    def handle(
        self,
        *args: Any,
        as_of: date | None,
        horizon_days: int,
        step_days: int | None,
        output: Path | None,
        **options: Any,
    ) -> None:
        try:
            Request(as_of, horizon_days).check()
        except Refusal as refusal:
            raise refusal.at(f"--{refusal.field.replace('_', '-')}") from None
        refresh_on_all_cores()
        plan = as_data(make_plan(as_of, horizon_days, step_days=step_days))
        writers = {
            "csv": lambda: to_csv(as_sheets(plan)[0]),
            "xlsx": lambda: to_xlsx(*as_sheets(plan)),
        }
        self.emit(plan, output, writers)
        if output and output.suffix.lower() == ".csv":
            # A CSV file holds only the jobs.
            for warning in plan["warnings"]:
                self.stderr.write(str(warning))
