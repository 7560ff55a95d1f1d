"""How much one file may hold. Free of Django."""

from equipment.phrases import Refusal

MEGABYTE = 2**20
MOST_BYTES = 150 * MEGABYTE
MOST_UNPACKED_BYTES = 600 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_COLUMNS = 4_000
MOST_CELLS = 30_000_000
MOST_SHEETS = 200


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise Refusal(
            "The file is larger than the limit of {size} MB. Split it.", size=MOST_BYTES // MEGABYTE
        )


def check_extent(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MOST_ROWS:
        raise Refusal("There are more rows than the limit of {count}. Split it.", count=MOST_ROWS)
    if columns > MOST_COLUMNS:
        raise Refusal(
            "There are more columns than the limit of {count}. Delete those beyond the table.",
            count=MOST_COLUMNS,
        )
    if max(cells, rows * columns) > MOST_CELLS:
        raise Refusal(
            "There are more cells, empty ones included, than the limit of {count}. "
            "Delete any stray cell far from the table, or split the file.",
            count=MOST_CELLS,
        )
