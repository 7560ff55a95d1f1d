import django_tables2 as tables
from django import template
from django.template.base import render_value_in_context
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.text import capfirst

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
    html: list[str] = []
    for row in table.paginated_rows:
        html.append(format_html("<tr {}>", row.attrs.as_html()))
        for name, opening in openings.items():
            value = row.get_cell(name)
            shown = "" if value == table.default else render_value_in_context(value, context)
            html.append(f"{opening}{shown}</td>")
        html.append("</tr>\n")
    return mark_safe("".join(html))
