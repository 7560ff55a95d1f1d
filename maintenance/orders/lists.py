"""The list of all orders, and a mechanic's own week."""

from datetime import timedelta
from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import Case, Q, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment import search
from equipment.access import Ability, can, requires
from equipment.web.lists import (
    AssetColumn,
    DayColumn,
    FragmentColumn,
    MoneyColumn,
    NumberColumn,
    SubtreeFilter,
    list_page,
)
from maintenance.orders.forms import AssignmentForm, workers
from maintenance.orders.models import (
    NUMBER_PREFIX,
    PENDING,
    Orders,
    Origin,
    Status,
    Work,
    WorkOrder,
)

_WEEK_DAYS = 7
_MOST_SHOWN = 60


class OrderTable(tables.Table):
    number = FragmentColumn("orders/number.html", verbose_name=_("number"), order_by="pk")
    date = DayColumn(verbose_name=_("date"))
    asset = AssetColumn(verbose_name=_("asset"), order_by="asset__code")
    action = tables.Column(verbose_name=_("job"))
    status = FragmentColumn("orders/status.html", verbose_name=_("status"))
    assignee = tables.Column(verbose_name=_("assigned to"), order_by="assignee__username")
    latest_date = DayColumn(verbose_name=_("latest date"))
    done_date = DayColumn(verbose_name=_("done on"))
    origin = tables.Column(verbose_name=_("origin"), visible=False)
    planned_date = DayColumn(verbose_name=_("planned date"), visible=False)
    hours = NumberColumn(verbose_name=pgettext_lazy("field", "hours"), visible=False)
    cost = MoneyColumn(verbose_name=_("cost"), visible=False)
    life_used = NumberColumn(verbose_name=_("life used"), visible=False)
    reason = tables.Column(verbose_name=_("reason"), visible=False, orderable=False)
    findings = tables.Column(verbose_name=_("findings"), visible=False)
    external_id = tables.Column(verbose_name=_("external ID"), visible=False)

    def value_number(self, record: WorkOrder) -> str:
        return record.number

    def value_status(self, record: WorkOrder) -> str:
        return record.get_status_display()

    def value_assignee(self, value: Any) -> str:
        return str(value)


class OrderFilters(filters.FilterSet):
    q = filters.CharFilter(label=_("Search"), method="search")
    status = filters.ChoiceFilter(
        label=_("Status"),
        choices=[("pending", _("To do")), ("overdue", _("Overdue")), *Status.choices],
        method="in_status",
    )
    asset = SubtreeFilter(label=_("Asset"))
    action = filters.ChoiceFilter(label=_("Job"), choices=Work.choices)
    origin = filters.ChoiceFilter(label=_("Origin"), choices=Origin.choices)
    assignee = filters.ModelChoiceFilter(
        label=_("Assigned to"), queryset=workers(), null_label=_("Anyone")
    )
    since = filters.DateFilter("date", "gte", label=_("From"))
    until = filters.DateFilter("date", "lte", label=_("To"))

    def search(self, orders: Orders, _name: str, text: str) -> QuerySet[WorkOrder]:
        found = search.matching(
            text, "asset__code", "asset__name", "description", "findings", "external_id"
        )
        digits = text.upper().removeprefix(NUMBER_PREFIX)
        return orders.filter(found | Q(pk=int(digits[:18])) if digits.isdecimal() else found)

    def in_status(self, orders: Orders, _name: str, status: str) -> QuerySet[WorkOrder]:
        derived = {"pending": orders.pending(), "overdue": orders.overdue()}
        return derived.get(status, orders.filter(status=status))


@requires(Ability.VIEW)
def orders(request: HttpRequest) -> HttpResponse:
    """What is to be done comes first, by date; then the rest, the latest first."""
    due = Case(When(status__in=PENDING, then="date"))
    rows = WorkOrder.objects.select_related("asset", "assignee")
    return list_page(
        request,
        OrderTable,
        OrderFilters(request.GET, rows.order_by(due.asc(nulls_last=True), "-closed", "pk")),
        title=_("Work orders"),
        template="orders/list.html",
        assignment=AssignmentForm(auto_id="assign_%s") if can(request.user, Ability.EDIT) else None,
    )


@requires(Ability.RECORD)
def my_work(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    own = WorkOrder.objects.pending().filter(Q(assignee=request.user) | Q(assignee=None))
    urgency = Case(
        When(origin=Origin.FAILURE, then=0), When(assignee=request.user, then=1), default=2
    )
    own = own.select_related("asset").order_by(urgency, "date", "pk")
    last_day = today + timedelta(_WEEK_DAYS - 1)
    ahead = own.filter(date__gt=today)
    this_week = Q(date__lte=last_day) | Q(status=Status.STARTED)
    groups = [
        (_("Overdue"), own.filter(date__lt=today)),
        (_("Today"), own.filter(date=today)),
        (_("Later this week"), ahead.filter(this_week)),
    ]
    context = {
        "title": _("My work this week"),
        "last_day": last_day,
        "groups": [
            {"title": title, "orders": list(rows[:_MOST_SHOWN]), "count": count}
            for title, rows in groups
            if (count := rows.count())
        ],
        "afterwards": ahead.exclude(this_week).order_by("date", "pk")[:3],
    }
    return render(request, "orders/my_work.html", context)
