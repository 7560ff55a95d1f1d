"""A list page: search, filters, sorting, paging, and export of what the filters leave."""

from collections.abc import Iterator, Sequence
from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.core.paginator import Page
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_tables2.rows import BoundRow

from equipment import search, tree, wording
from equipment.models import Asset
from equipment.sheets.writing import Sheet
from equipment.web.downloads import SHEET_WRITERS, download_sheet
from equipment.web.forms import AssetField

PAGE_ROWS = 50
MOST_EXPORTED_ROWS = 20_000
_TOO_MANY = _(
    "A list of more than %(count)s rows is not exported from here. Narrow the filters, or take "
    "the whole sheet from “Import and export”."
)


class NumberColumn(tables.Column):
    attrs = {"cell": {"class": "number"}}

    def __init__(self, *args: Any, digits: int = 4, **kwargs: Any) -> None:
        super().__init__(*args, **{"attrs": self.attrs} | kwargs)
        self.digits = digits

    def render(self, value: float) -> str:
        return wording.number(value, self.digits)

    def value(self, value: float) -> float:
        return value


class MoneyColumn(NumberColumn):
    def render(self, value: float) -> str:
        return wording.money(value)


class YesNoColumn(tables.Column):
    def render(self, value: bool) -> str:
        return str(_("Yes") if value else _("No"))

    def value(self, value: bool) -> bool:
        return value


class DayColumn(tables.Column):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"attrs": {"td": {"class": "text-nowrap"}}} | kwargs)


class AssetColumn(tables.Column):
    """An asset's code as a link, over its name. Select the asset with the rows."""

    def render(self, value: Asset) -> str:
        return format_html(
            '<a class="code" href="{}">{}</a><div class="aside">{}</div>',
            value.get_absolute_url(),
            value.code,
            value.name,
        )

    def value(self, value: Asset) -> str:
        return value.code


class FragmentColumn(tables.Column):
    """A template that sees `record` and `can`. `TemplateColumn` rebuilds the page's context."""

    empty_values = ()

    def __init__(self, template: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.template = template

    def render(self, record: Any, table: tables.Table) -> str:
        return render_to_string(self.template, {"record": record, "can": table.context["can"]})


class SearchFilter(django_filters.CharFilter):
    def __init__(self, *fields: str) -> None:
        super().__init__(label=_("Search"))
        self.searched = fields

    def filter(self, queryset: QuerySet[Any], text: str) -> QuerySet[Any]:
        return queryset.filter(search.matching(text, *self.searched)) if text else queryset


class SubtreeFilter(django_filters.Filter):
    """The rows of one asset and of everything under it. `field_name` leads to the asset."""

    field_class = AssetField

    def filter(self, queryset: QuerySet[Any], root: Asset | None) -> QuerySet[Any]:
        return queryset.filter(tree.under(root, self.field_name)) if root else queryset


def list_page(
    request: HttpRequest,
    table_class: type[tables.Table],
    filters: django_filters.FilterSet,
    *,
    title: Any,
    template: str = "layout/list.html",
    hide: Sequence[str] = (),
    **context: Any,
) -> HttpResponse:
    """A template that extends layout/list.html adds buttons in its `actions` block."""
    table = table_class(filters.qs if filters.is_valid() else filters.queryset.none(), exclude=hide)
    tables.RequestConfig(request, paginate=False).configure(table)
    if (extension := request.GET.get("export", "")) in SHEET_WRITERS:
        if len(table.rows) <= MOST_EXPORTED_ROWS:
            return download_sheet(_as_sheet(table, str(title)), extension)
        messages.warning(request, _TOO_MANY % {"count": wording.number(MOST_EXPORTED_ROWS)})
    table.paginate(per_page=PAGE_ROWS)
    table.page = page = table.paginator.get_page(request.GET.get("page"))
    page.object_list.data = _rows_of(page, table.data.data)
    return render(
        request, template, {"table": table, "filters": filters, "title": title, **context}
    )


def _rows_of(page: Page[Any], rows: QuerySet[Any]) -> list[Any]:
    """Ids are sorted and skipped much faster than whole rows."""
    order = rows.query.order_by or rows.model._meta.ordering
    # Rows that tie could otherwise show on two pages, or on none.
    rows = rows.order_by(*order, "pk")
    ids = list(rows.values_list("pk", flat=True)[max(page.start_index() - 1, 0) : page.end_index()])
    found = rows.order_by().in_bulk(ids)
    return [found[pk] for pk in ids if pk in found]


def _as_sheet(table: tables.Table, name: str) -> Sheet:
    columns = [
        column for column in table.columns.iterall() if not column.column.exclude_from_export
    ]

    def rows() -> Iterator[list[Any]]:
        for record in table.data.data.iterator(chunk_size=2000):
            row = BoundRow(record, table)
            yield [row.get_cell_value(column.name) for column in columns]

    return Sheet(name, [column.header for column in columns], rows())
