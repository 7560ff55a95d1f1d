"""The assets that a history names and the register lacks.

A `part` column names a part of the row's asset: part “tooth” of “EX1” is the asset “EX1-tooth”,
and if it has to be created, it goes under “EX1” with the type “tooth”.
"""

from typing import Any

from equipment.models import Asset, PartType
from equipment.models.fields import CODE_LENGTH
from equipment.phrases import Phrase
from equipment.sheets.batches import Batch
from equipment.sheets.kinds import KINDS


def join_parts(batch: Batch) -> list[str]:
    """Takes the `part` column into the codes of the assets, and returns it."""
    parts = batch.columns.pop("part", [])
    for index, part in enumerate(parts):
        if part and index not in batch.refused:
            batch.columns["asset"][index] += f"-{part}"
    return parts


def missing_records(batch: Batch, parts: list[str], others: list[Batch]) -> list[Batch]:
    """Sheets of the types and assets that neither the register nor the `others` have."""
    assets, types = (_codes(model, others) for model in (Asset, PartType))
    new_types = _sheet(batch, "types", "life_unit")
    new_assets = _sheet(batch, "assets", "parent", "type")
    for index in batch.accepted():
        code, part = batch.columns["asset"][index], parts[index] if parts else ""
        if code in assets:
            continue
        if len(code) > CODE_LENGTH or not code.isprintable():
            cause = Phrase(
                "“{code}” cannot be a code: it must be one line of at most {count} characters.",
                code=code,
                count=CODE_LENGTH,
            )
            batch.refuse(index, "asset", cause)
            continue
        machine, row = code.removesuffix(f"-{part}") if part else code, batch.rows[index]
        _add(new_assets, assets, row, machine, machine, None, None)
        if part:
            _add(new_types, types, row, part, part, "days")
            _add(new_assets, assets, row, code, part, machine, part)
    return [sheet for sheet in (new_types, new_assets) if sheet.rows]


def _codes(model: Any, batches: list[Batch]) -> set[str]:
    listed = (batch.columns["code"] for batch in batches if batch.kind.model is model)
    return set(model.objects.values_list("code", flat=True)).union(*listed)


def _sheet(source: Batch, kind: str, *names: str) -> Batch:
    columns: dict[str, list[Any]] = {name: [] for name in ("code", "name", *names)}
    return Batch(KINDS[kind], source.place, [], source.report, columns)


def _add(sheet: Batch, known: set[str], row: int, code: str, *values: str | None) -> None:
    if code not in known:
        known.add(code)
        sheet.rows.append(row)
        for column, value in zip(sheet.columns.values(), (code, *values), strict=True):
            column.append(value)
