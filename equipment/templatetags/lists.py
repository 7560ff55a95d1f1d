import inspect
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

import django_tables2 as tables
from django import template
from django.template.base import render_value_in_context
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.text import capfirst

from equipment import wording

register = template.Library()


@register.simple_tag(takes_context=True)
def table_rows(context: template.Context, table: tables.Table) -> str:
    """A loop in the template would work out a column's attributes again for each of its cells."""
    openings = {
        column.name: format_html(
            '<td {} data-label="{}">', column.attrs["td"].as_html(), capfirst(column.header)
        )
        for column in table.columns
    }
    for column in table.columns:
        column.render = _inspected(column.render)
    html: list[str] = []
    for row in table.paginated_rows:
        html.append(format_html("<tr {}>", row.attrs.as_html()))
        for name, opening in openings.items():
            value = row.get_cell(name)
            value = wording.day(value) if type(value) is date else value
            shown = "" if value == table.default else render_value_in_context(value, context)
            html.append(f"{opening}{shown}</td>")
        html.append("</tr>\n")
    return mark_safe("".join(html))


def _inspected(render: Callable[..., Any]) -> Callable[..., Any]:
    """django-tables2 asks for a renderer's signature at each cell. This one has it ready."""
    ready: Any = partial(render)
    ready.__signature__ = inspect.signature(render)
    return ready
