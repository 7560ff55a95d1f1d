from argparse import ArgumentTypeError
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from equipment.imports.importing import load_and_keep
from equipment.management.base import ResursCommand, output_file
from equipment.sheets import dates, delimited, exporting, numbers
from equipment.sheets.kinds import KINDS
from equipment.sheets.loading import load_files
from equipment.sheets.options import Options
from equipment.sheets.report import Refused, Report
from equipment.sheets.writing import to_csv


class Command(ResursCommand):
    help = "Import sheets (CSV, TSV, XLSX, XLS, ODS, JSON), all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("files", nargs="+", type=Path, metavar="FILE")
        add("--kind", choices=KINDS, help="unless the file's name or header shows it")
        add("--dry-run", action="store_true", help="check everything, and write nothing")
        add("--encoding", help="of a text file, as utf-8, cp1251 or cp1252")
        add("--separator", choices=delimited.SEPARATORS)
        add("--decimal", choices=numbers.MARKS, help="the decimal mark")
        add("--dates", choices=sorted(dates.ORDERS), help="the order of day, month and year")
        for flag, parse, form, meaning in (
            ("--column", _column, "HEADER=COLUMN", "what a column is; HEADER= leaves it out"),
            ("--value", _value, "COLUMN:OLD=NEW", "replace a value; * stands for any other"),
            ("--default", _default, "COLUMN=VALUE", "the value wherever the file gives none"),
        ):
            add(flag, type=parse, metavar=form, action="append", default=[], help=meaning)
        add("--skip-bad-rows", action="store_true", help="load the rows that have no error")
        add("--create-assets", action="store_true", help="for the codes that are not known")
        add("--errors", type=output_file("csv"), metavar="F", help="write the errors to a CSV file")

    def handle(self, *args: Any, files: list[Path], errors: Path | None, **given: Any) -> None:
        options = _options(given)
        try:
            if given["dry_run"]:
                report = load_files(files, options, dry_run=True)
            else:
                report = load_and_keep(files, options)
        except Refused as refused:
            self._remark(refused.report, errors)
            raise
        self._remark(report, errors)
        for line in report.error_lines():
            self.stderr.write(line)
        for tally in report.tallies:
            self.stdout.write(str(tally))
        if given["dry_run"]:
            self.stdout.write("This was a dry run: nothing was written.")

    def _remark(self, report: Report, errors: Path | None) -> None:
        for notice in report.notices:
            self.stdout.write(str(notice))
        if errors:
            errors.write_bytes(to_csv(exporting.errors(report)))


def _options(given: dict[str, Any]) -> Options:
    values: dict[str, dict[str, str]] = {}
    for name, old, new in given["value"]:
        values.setdefault(name, {})[old] = new
    plain = {field.name: given[field.name] for field in fields(Options) if given.get(field.name)}
    return Options(
        **plain, columns=dict(given["column"]), values=values, defaults=dict(given["default"])
    )


def _column(text: str) -> tuple[str, str]:
    header, sign, name = text.rpartition("=")
    if not (sign and header):
        raise ArgumentTypeError(f"“{text}” is not HEADER=COLUMN, as “Machine=asset”")
    return header.strip(), name and _ours(name)


def _value(text: str) -> tuple[str, str, str]:
    name, _, rest = text.partition(":")
    old, sign, new = rest.rpartition("=")
    if not sign:
        raise ArgumentTypeError(f"“{text}” is not COLUMN:OLD=NEW, as “kind:PM01=failure”")
    return _ours(name), old, new


def _default(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise ArgumentTypeError(f"“{text}” is not COLUMN=VALUE, as “quantity=wear”")
    return _ours(name), value


def _ours(name: str) -> str:
    names = {column for kind in KINDS.values() for column in kind.columns}
    if name.strip() not in names:
        raise ArgumentTypeError(f"“{name}” is none of the columns: {', '.join(sorted(names))}")
    return name.strip()
