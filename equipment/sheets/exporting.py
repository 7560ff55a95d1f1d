"""Every kind as a sheet that a load reads back unchanged, and the empty template."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import time
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from equipment import hooks
from equipment.sheets import parameters
from equipment.sheets.batches import Kind
from equipment.sheets.kinds import KINDS
from equipment.sheets.report import Report
from equipment.sheets.writing import Sheet, to_xlsx


def sheet(kind: Kind) -> Sheet:
    rows = ([_cell(value) for value in row] for row in _rows(kind))
    return Sheet(kind.name, list(kind.fields), rows, _text_columns(kind), for_loading=True)


def records(kind: Kind) -> list[dict[str, Any]]:
    """For JSON, with the API's names and forms."""
    rows = ([str(v) if isinstance(v, time) else v for v in row] for row in _rows(kind))
    return [dict(zip(kind.fields, row, strict=True)) for row in rows]


def workbook() -> bytes:
    return to_xlsx(*map(sheet, KINDS.values()))


def errors(report: Report) -> Sheet:
    header = [_("File"), _("Row"), _("Column"), _("Error")]
    rows = ([e.place, e.row, e.column, e.text] for e in report.ordered_errors())
    return Sheet("errors", header, rows)


def template() -> bytes:
    header = [_("Sheet"), _("Column"), _("Required"), _("Meaning"), _("What to write")]
    lines = [
        [
            kind.name,
            name,
            _("yes") if name in kind.required else None,
            _meaning(field),
            _form(field),
        ]
        for kind in KINDS.values()
        for name, field in kind.fields.items()
    ]
    blanks = [
        Sheet(kind.name, list(kind.fields), [], text_columns=_text_columns(kind))
        for kind in KINDS.values()
    ]
    return to_xlsx(Sheet(_("help"), header, lines), *blanks)


def _rows(kind: Kind) -> Iterator[list[Any]]:
    found = kind.model._default_manager.order_by("pk")
    links: dict[str, dict[int, list[str]]] = {}
    for name in (name for name, field in kind.fields.items() if field.many_to_many):
        links[name] = defaultdict(list)
        for pk, code in found.filter(**{f"{name}__isnull": False}).values_list(
            "pk", f"{name}__code"
        ):
            links[name][pk].append(code)
    paths = [
        "pk" if name in links else f"{name}__code" if field.is_relation else name
        for name, field in kind.fields.items()
    ]
    for row in found.values_list(*paths).iterator(5000):
        pairs = zip(kind.fields, row, strict=True)
        yield [sorted(links[name][value]) if name in links else value for name, value in pairs]


def _cell(value: Any) -> Any:
    match value:
        case "":
            return None
        case dict():
            return parameters.spell(value) or None
        case list() if any(";" in code or code.startswith("[") for code in value):
            return json.dumps(value, ensure_ascii=False)
        case list():
            return "; ".join(value) or None
        case time() if value.microsecond:  # A time cell keeps only milliseconds.
            return str(value)
    return value


def _text_columns(kind: Kind) -> list[int]:
    return [
        place
        for place, (name, field) in enumerate(kind.fields.items())
        if kind.is_text(name) or field.many_to_many
    ]


def _meaning(field: models.Field) -> str:
    return f"{capfirst(field.verbose_name)}. {field.help_text}".strip()


def _form(field: models.Field) -> str:
    if field.choices:
        return ", ".join(value for value, _label in field.flatchoices)
    by_name = {
        "life_model": ", ".join(hooks.life_models),
        "parameters": "limit=2; rate_mean=0.5",
    }
    by_type: dict[Any, str] = {
        models.ManyToManyField: _("Codes, with semicolons between them"),
        models.ForeignKey: _("A code"),
        models.BooleanField: _("yes or no"),
        models.DateField: _("A date, as 2026-12-31"),
        models.TimeField: _("A time, as 14:30"),
        models.FloatField: _("A number"),
        models.IntegerField: _("A whole number"),
    }
    forms = [form for field_type, form in by_type.items() if isinstance(field, field_type)]
    if field.name == "quantity" and not forms:
        return _("A meter such as hours, or wear, thickness, crack_depth, hardness, dead_coolers")
    return by_name.get(field.name) or (forms[0] if forms else _("Text"))
