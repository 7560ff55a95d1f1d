"""The lists of readings and of events."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db import connection
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment import search, wording
from equipment.access import Ability, requires
from equipment.models import Asset, Event, Reading
from equipment.models.history import EventKind
from equipment.parts import meter_names
from equipment.recording.points import LATEST_FIRST
from equipment.terms import CONDITION_QUANTITIES
from equipment.web.lists import (
    AssetColumn,
    DayColumn,
    FragmentColumn,
    MoneyColumn,
    NumberColumn,
    SearchFilter,
    SubtreeFilter,
    list_page,
)

_STATES = {
    "flagged": (_("Unlikely"), Q(flag__isnull=False)),
    "voided": (_("Voided"), Q(voided=True)),
    "counted": (_("Not voided"), Q(voided=False)),
}


def _button_column(template: str) -> tables.Column:
    return FragmentColumn(template, verbose_name="", orderable=False, exclude_from_export=True)


class ReadingTable(tables.Table):
    date = DayColumn(verbose_name=_("date"))
    time = tables.Column(verbose_name=_("time"), orderable=False)
    asset = AssetColumn(verbose_name=_("asset"), order_by="asset__code")
    quantity = tables.Column(verbose_name=_("quantity"))
    point = tables.Column(verbose_name=_("point"))
    value = NumberColumn(verbose_name=_("value"), digits=12)
    meter_change = tables.Column(verbose_name=_("meter change"), visible=False)
    voided = tables.Column(verbose_name=_("voided"), visible=False)
    note = FragmentColumn("recording/reading_remarks.html", verbose_name=_("note"), orderable=False)
    void = _button_column("recording/void_button.html")

    def order_date(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[Any, bool]:
        earliest_first = ("date", F("time").asc(nulls_first=True), "pk")
        return queryset.order_by(*LATEST_FIRST if is_descending else earliest_first), True

    def order_asset(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[Any, bool]:
        # Every asset has a code. The condition makes SQLite walk the codes, not sort all readings.
        rows = queryset.filter(asset__code__gt="") if connection.vendor == "sqlite" else queryset
        return rows.order_by("-asset__code" if is_descending else "asset__code"), True

    def render_quantity(self, value: str) -> str:
        return wording.quantity(value)

    def value_note(self, record: Reading) -> str:
        return record.note


class EventTable(tables.Table):
    date = DayColumn(verbose_name=_("date"))
    asset = AssetColumn(verbose_name=_("asset"), order_by="asset__code")
    kind = tables.Column(verbose_name=_("kind"))
    hours = NumberColumn(verbose_name=pgettext_lazy("field", "hours"))
    cost = MoneyColumn(verbose_name=_("cost"))
    note = tables.Column(verbose_name=_("note"), orderable=False)
    edit = _button_column("recording/edit_button.html")


class _HistoryFilters(filters.FilterSet):
    asset = SubtreeFilter(label=_("Asset"))
    since = filters.DateFilter("date", "gte", label=_("From"))
    until = filters.DateFilter("date", "lte", label=_("To"))


class ReadingFilters(_HistoryFilters):
    q = filters.CharFilter(label=_("Search"), method="search_assets")
    quantity = filters.CharFilter(label=_("Quantity"), method="of_quantity")
    state = filters.ChoiceFilter(
        label=_("State"),
        choices=[(name, label) for name, (label, _rule) in _STATES.items()],
        method="in_state",
    )

    def search_assets(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        # Matching text in a million readings would take seconds; their assets are far fewer.
        found = Asset.objects.filter(search.matching(text, "code", "name"))
        return rows.filter(asset__in=found)

    def of_quantity(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        known = [*CONDITION_QUANTITIES, *meter_names()]
        named = [code for code in known if text.casefold() in wording.quantity(code).casefold()]
        return rows.filter(quantity__in=[text, *named])

    def in_state(self, rows: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
        return rows.filter(_STATES[state][1])


class EventFilters(_HistoryFilters):
    q = SearchFilter("asset__code", "asset__name", "note")
    kind = filters.ChoiceFilter(label=_("Kind"), choices=EventKind.choices)


@requires(Ability.VIEW)
def readings(request: HttpRequest) -> HttpResponse:
    rows = Reading.objects.select_related("asset").order_by(*LATEST_FIRST)
    return list_page(request, ReadingTable, ReadingFilters(request.GET, rows), title=_("Readings"))


@requires(Ability.VIEW)
def events(request: HttpRequest) -> HttpResponse:
    rows = Event.objects.select_related("asset").order_by("-date", "-pk")
    return list_page(request, EventTable, EventFilters(request.GET, rows), title=_("Events"))
