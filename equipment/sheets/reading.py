"""From a file to its batches, with no use of the database."""

from pathlib import Path

from django.conf import settings

from equipment.phrases import Phrase, Refusal
from equipment.sheets import header_faults, units, vocabulary
from equipment.sheets.batches import Batch
from equipment.sheets.cells import Grid, fold, quoted
from equipment.sheets.files import read_grids
from equipment.sheets.kinds import KINDS
from equipment.sheets.mapping import Mapping, choose
from equipment.sheets.options import NO_KIND, Options
from equipment.sheets.parameters import spell
from equipment.sheets.parsing import parse
from equipment.sheets.report import Outline, Report
from equipment.sheets.tables import Table, find_table

_SAMPLE_ROWS = 3
_PREVIEW_ROWS = 8


def read_file(path: Path, options: Options, report: Report) -> list[Batch]:
    try:
        grids = read_grids(path, options, report)
    except Refusal as refusal:
        report.block(path.name, refusal)
        return []
    known = vocabulary.all_headers()
    tables = [grid for grid in grids if _has_table(grid, options.of(grid.place), known)] or grids
    batches = []
    for grid in grids:
        wanted = any(grid is table for table in tables)
        try:
            if batch := _read_grid(grid, options.of(grid.place), report, wanted=wanted):
                batches.append(batch)
        except Refusal as refusal:
            if wanted:
                report.block(grid.place, refusal)
    return batches


def _has_table(grid: Grid, options: Options, known: set[str]) -> bool:
    """A workbook may also hold a cover, notes or charts."""
    words = known | {fold(header) for header in options.columns}
    headed = any(len({fold(cell) for cell in row} & words) > 1 for row in grid.rows[:100])
    return headed or fold(grid.name) in KINDS


def _read_grid(grid: Grid, options: Options, report: Report, *, wanted: bool) -> Batch | None:
    table = find_table(grid, vocabulary.all_headers() | {fold(h) for h in options.columns})
    samples = [table.column(position, _SAMPLE_ROWS) for position in range(len(table.titles))]
    outline = Outline(grid.place, table.titles, [list(map(quoted, cells)) for cells in samples])
    report.outlines.append(outline)
    if not wanted or options.kind == NO_KIND:
        outline.kind = NO_KIND
        report.notice(grid.place, Phrase("The sheet is of no known kind, and was not loaded."))
        return None
    mapping = choose(table, options)
    outline.kind, outline.missing = mapping.kind.name, mapping.missing()
    if header_faults.unit_above(mapping):
        outline.missing.append("unit")
    outline.targets = [mapping.targets.get(position, "") for position in range(len(table.titles))]
    table.drop_footers([p for name in mapping.kind.required for p in mapping.positions(name)[:1]])
    faults = list(header_faults.find(mapping))
    for title, refusal in faults:
        report.block(grid.place, refusal, table.header_line + 1, title)
    if faults:
        return None
    if unknown := [table.titles[position] for position in mapping.unknown()]:
        text = Phrase(
            "Columns that are not known, and were not loaded: {titles}.", titles=unknown[:50]
        )
        report.notice(grid.place, text)
    batch = parse(mapping, options, report, outline)
    _notice_passed_over(table, report)
    _notice_other_currency(mapping, report)
    outline.preview = _preview(batch)
    return batch


def _notice_passed_over(table: Table, report: Report) -> None:
    if lines := sorted(table.passed_over):
        text = Phrase(
            "Rows taken for totals, footers or headers, or with no value, and not loaded: {count}. "
            "The first are: {rows}.",
            count=len(lines),
            rows=[str(line + 1) for line in lines[:10]],
        )
        report.notice(table.grid.place, text)


def _notice_other_currency(mapping: Mapping, report: Report) -> None:
    for position, name in mapping.targets.items():
        given = units.currency(mapping.label(position)[1]) if name.endswith("cost") else ""
        if given and given != (units.currency(settings.CURRENCY) or settings.CURRENCY):
            text = Phrase(
                "“{title}” is in {given}, but this site counts in {own}. Nothing is converted.",
                title=mapping.table.titles[position],
                given=given,
                own=settings.CURRENCY,
            )
            report.notice(mapping.table.grid.place, text)


def _preview(batch: Batch) -> list[list[str]]:
    def text(value: object) -> str:
        match value:
            case bool():
                return "yes" if value else "no"
            case dict():
                return quoted(spell(value))
            case tuple():
                return quoted("; ".join(value))
        return "" if value is None else quoted(value if isinstance(value, float) else str(value))

    indices = [index for index, _ in zip(batch.accepted(), range(_PREVIEW_ROWS), strict=False)]
    rows = [[str(batch.rows[i]), *(text(c[i]) for c in batch.columns.values())] for i in indices]
    return [["", *batch.columns], *rows] if rows else []
