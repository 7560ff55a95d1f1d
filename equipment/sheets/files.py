"""A file as grids of cells. Its content decides how it is read, not its extension."""

import json
from pathlib import Path
from typing import Any

from equipment.phrases import Phrase, Refusal
from equipment.sheets import delimited, encodings, limits, unpacking, vocabulary
from equipment.sheets.cells import Cell, Grid, Row, fold, quoted
from equipment.sheets.options import Options
from equipment.sheets.report import Report

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_grids(path: Path, options: Options, report: Report) -> list[Grid]:
    try:
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as content:
            data = content.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise Refusal("The file cannot be read: {cause}.", cause=error.strerror) from None
    limits.check_bytes(len(data))
    if data.startswith(_WORKBOOK_STARTS):
        return _from_workbook(path, report)
    encoding = encodings.detect(data, options.encoding) if _is_text(data) else ""
    start = data[:400].decode(encoding or "ascii", "ignore").lstrip("\ufeff \t\r\n")
    if not encoding or start.startswith(("<", "%PDF")):
        raise Refusal("This is not a CSV, TSV, XLSX, XLS, ODS or JSON file. Save it as one.")
    if encoding in encodings.CODE_PAGES and not options.encoding:
        name = encodings.CODE_PAGES[encoding]
        report.notice(path.name, Phrase("The text was read as {encoding}.", encoding=name))
    if start.startswith(("[", "{")) and path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        return _from_json(path, data.decode(encoding).lstrip("\ufeff"))
    known = vocabulary.all_headers() | {fold(header) for header in options.columns}
    separator = delimited.SEPARATORS.get(options.separator, options.separator)
    rows, separator = delimited.read(data, encoding, separator, lambda cell: fold(cell) in known)
    return [Grid(path.name, path.stem, rows, separator)]


def _is_text(data: bytes) -> bool:
    start = data[:2000]
    controls = sum(start.count(byte) for byte in (1, 2, 3, 5, 6, 7, 8, *range(14, 26)))
    wide = start.count(0) > len(start) / 20
    return wide or controls <= len(start) / 50


def _from_workbook(path: Path, report: Report) -> list[Grid]:
    grids = []
    for name, rows in unpacking.read(path).items():
        place = f"{path.name}, {name}"
        if rows is None:
            report.notice(place, Phrase("The sheet is hidden, and was not loaded."))
        elif rows and fold(name) not in vocabulary.HELP_SHEETS:
            grids.append(Grid(place, name, rows))
    if not grids:
        raise Refusal("There is no table here. Check that this is the right file.")
    if len(grids) == 1 and not vocabulary.kinds_named(grids[0].name):
        grids[0].name = path.stem
    return grids


def _from_json(path: Path, text: str) -> list[Grid]:
    """A list of records, or such lists by the name of their kind."""
    limits.check_extent(rows=text.count("{") + text.count("["), cells=text.count(","))
    try:
        content = json.loads(text, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise Refusal("This is not valid JSON: {cause}.", cause=str(error)) from None
    if isinstance(content, list):
        grids = [_records(path.name, path.stem, content)]
    else:
        grids = [_records(f"{path.name}, {quoted(k)}", k, v) for k, v in content.items()]
    return [grid for grid in grids if len(grid.rows) > 1]


def _records(place: str, title: str, records: Any) -> Grid:
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise Refusal("A list of objects is expected, one for each row.")
    header = list({name: None for record in records for name in record})
    limits.check_extent(len(records), len(header))
    rows: list[Row] = [[_json_cell(record.get(name)) for name in header] for record in records]
    absent = {
        position: {line for line, record in enumerate(records, 1) if name not in record}
        for position, name in enumerate(header)
    }
    return Grid(place, title, [header, *rows], absent=absent)


def _json_cell(value: Any) -> Cell:
    if isinstance(value, str | float):
        return value
    return "" if value is None else json.dumps(value, ensure_ascii=False)
