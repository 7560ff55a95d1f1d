"""Reads a workbook in a process of its own: `python -m equipment.sheets.unpacking FILE`.

The parser lays out every cell up to the farthest one, and aborts its process if it cannot. So it
gets a process with a ceiling on its memory, which answers with a pickle on standard output.
"""

import pickle
import re
import subprocess
import sys
import zipfile
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from equipment.phrases import Phrase, Refusal
from equipment.sheets import limits, oddities
from equipment.sheets.cells import Row

_MOST_MEMORY = 1500 * limits.MEGABYTE
_MOST_SECONDS = 600

Sheets = dict[str, list[Row] | None]
"""Rows by the sheet's name; None for a hidden sheet."""


def read(path: Path) -> Sheets:
    command = [sys.executable, "-m", __name__, str(path.resolve())]
    root = Path(__file__).parents[2]
    try:
        done = subprocess.run(command, cwd=root, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise Refusal("The workbook takes too long to read. Save it as CSV.") from None
    if done.returncode and re.search(rb"(?i)memory|cell limit", done.stderr):
        raise Refusal(
            "The workbook needs more memory than the limit of {size} MB. "
            "Delete any stray cell far from the table, or split the file.",
            size=_MOST_MEMORY // limits.MEGABYTE,
        )
    if done.returncode:
        raise Refusal("The file is damaged, or is not a workbook. Save it again as XLSX or CSV.")
    answer = pickle.loads(done.stdout)
    if isinstance(answer, Phrase):
        raise Refusal(answer.template, **answer.values)
    return answer


def _unpack(path: Path) -> Sheets:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
                raise Refusal(
                    "Unpacked, the workbook is larger than the limit of {size} MB. Split it.",
                    size=limits.MOST_UNPACKED_BYTES // limits.MEGABYTE,
                )
    # By content, since the extension may be wrong.
    with path.open("rb") as content:
        book = CalamineWorkbook.from_filelike(content)
    if len(book.sheet_names) > limits.MOST_SHEETS:
        raise Refusal("A workbook may have at most {count} sheets.", count=limits.MOST_SHEETS)
    sheets: dict[str, Any] = {}
    cells = 0
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            sheets[about.name] = None
        elif about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            height, width = (last + 1 for last in sheet.end or (0, 0))
            limits.check_extent(height, width, cells := cells + height * width)
            sheets[about.name] = _rows(sheet)
    for name, row, column, mend in oddities.find(path):
        if rows := sheets.get(name):
            # The parser leaves out an error cell that lies beyond all the others.
            limits.check_extent(max(row + 1, len(rows)), column + 1)
            rows += ([] for _ in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = mend(rows[row][column])
    return sheets


def _rows(sheet: Any) -> list[list[Any]]:
    rows = sheet.to_python(skip_empty_area=False)
    for row in rows:
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                row[column] = sys.intern(cell)
            elif isinstance(cell, bool):  # It would pass for the number 1 or 0.
                row[column] = "TRUE" if cell else "FALSE"
    # A label merged down several rows belongs to each. A merged number would be counted twice.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        inside = top < len(rows) and left < len(rows[top])
        if left == right and inside and isinstance(label := rows[top][left], str | date):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = label if any(row) else ""
    return rows


def _answer(path: Path) -> Sheets | Phrase:
    with suppress(ImportError, ValueError):  # Not every system has such ceilings.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    try:
        return _unpack(path)
    except PasswordError:
        return Phrase("The workbook has a password. Save a copy without one.")
    except Refusal as refusal:
        return refusal.phrase


if __name__ == "__main__":
    pickle.dump(_answer(Path(sys.argv[1])), sys.stdout.buffer)
