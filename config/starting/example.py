"""The example plant's sheets, from which both the demo and the templates are made."""

import csv
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from equipment.sheets.loading import load_files

Row = dict[str, str]

LAST_RECORD = date(2026, 12, 14)
_FOLDERS = ("plant", "extras")
_KEYED_BY_CODE = ("types", "assets")


def sheets(*more_folders: str) -> dict[str, list[Row]]:
    """Rows by kind. A later folder adds rows, and columns to the types and assets before it."""
    found: dict[str, dict[object, Row]] = {}
    folders = map(Path(__file__).with_name, (*_FOLDERS, *more_folders))
    for path in (path for folder in folders for path in sorted(folder.glob("*.csv"))):
        rows = found.setdefault(path.stem, {})
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                key = row["code"] if path.stem in _KEYED_BY_CODE else len(rows)
                rows.setdefault(key, {}).update({name: cell for name, cell in row.items() if cell})
    return {kind: list(rows.values()) for kind, rows in found.items()}


def load(rows_by_kind: Mapping[str, Iterable[Row]]) -> None:
    """Through the same loader as a user's own sheets."""
    with TemporaryDirectory() as folder:
        for kind, given in rows_by_kind.items():
            if rows := list(given):
                with Path(folder, f"{kind}.csv").open("w", encoding="utf-8", newline="") as file:
                    writer = csv.DictWriter(file, list({name: 0 for row in rows for name in row}))
                    writer.writeheader()
                    writer.writerows(rows)
        load_files(Path(folder).iterdir())
