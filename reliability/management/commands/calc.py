import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from equipment.management.base import ResursCommand, output_file
from equipment.phrases import Refusal
from reliability.calculators.base import Calculator
from reliability.calculators.registry import CALCULATORS


class Command(ResursCommand):
    help = "Run a calculator on JSON. A list of inputs gives a list of results."
    upgrades_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "name", metavar="NAME", choices=CALCULATORS, help=", ".join(CALCULATORS)
        )
        parser.add_argument(
            "file", metavar="FILE", nargs="?", default="-", help="standard input if not given"
        )
        parser.add_argument("--example", action="store_true", help="print an example input")
        parser.add_argument("--output", type=output_file("json"), help="a .json file to write")

    def handle(self, name: str, file: str, example: bool, output: Path | None, **_: Any) -> None:
        calculator = CALCULATORS[name]
        self.emit(
            calculator.about.example if example else _run(calculator, _read(file)), output, {}
        )


def _run(calculator: type[Calculator], given: Any) -> Any:
    if not isinstance(given, list):
        return calculator.run(given)
    results = []
    for number, item in enumerate(given, 1):
        try:
            results.append(calculator.run(item))
        except Refusal as refusal:
            raise CommandError(f"Item {number}: {refusal}") from None
    return results


def _read(file: str) -> Any:
    source = "Standard input" if file == "-" else file
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except OSError as error:
        raise CommandError(f"{source}: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise CommandError(f"{source} is not JSON: {error}. See --example.") from None
