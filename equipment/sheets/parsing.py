"""Turns a grid's cells into the values of a kind's fields."""

import json
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from equipment.phrases import Phrase, Refusal
from equipment.sheets.batches import Batch
from equipment.sheets.files import Grid
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import Options
from equipment.sheets.report import Report


def parse(grid: Grid, options: Options, report: Report) -> Batch:
    kind = KINDS.get(options.kind or grid.name)
    header, *rows = grid.rows
    if kind is None or not set(kind.required) <= set(header) <= set(kind.fields):
        raise Refusal("The header is not that of a known kind of sheet.")
    batch = Batch(kind, grid.place, list(range(2, len(rows) + 2)), report)
    for position, name in enumerate(header):
        batch.columns[name] = values = []
        for index, row in enumerate(rows):
            try:
                values.append(_value(kind.fields[name], row[position]))
            except (ValidationError, ValueError) as error:
                values.append(None)
                batch.refuse(index, name, Phrase("Not valid: {cause}", cause=str(error)))
    if kind.check:
        kind.check(batch)
    return batch


def _value(field: models.Field, cell: Any) -> Any:
    if field.many_to_many:
        return tuple(cell.replace(";", " ").split())
    if cell == "" and field.blank:
        return field.get_default()
    if field.is_relation:
        return cell
    if isinstance(field, models.BooleanField):
        return cell in ("yes", True)
    if isinstance(field, models.JSONField):
        return json.loads(cell) if cell.startswith("{") else _parameters(cell)
    return field.clean(cell, None)


def _parameters(text: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in (pair.split("=") for pair in text.split(";")):
        words = [w if w[0].isalpha() else float(w) for w in value.split()]
        found[name.strip()] = words if len(words) > 1 else words[0]
    return found
