"""A file as grids of cells."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from equipment.sheets.options import Options


@dataclass
class Grid:
    place: str
    name: str
    rows: list[list[Any]]


def read_grids(path: Path, options: Options) -> Iterator[Grid]:
    if path.suffix.lower() == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as text:
            yield Grid(path.name, path.stem, list(csv.reader(text)))
        return
    book = CalamineWorkbook.from_path(path)
    for name in book.sheet_names:
        yield Grid(f"{path.name}, {name}", name, book.get_sheet_by_name(name).to_python())
