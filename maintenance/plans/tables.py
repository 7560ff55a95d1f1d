"""The lists of jobs and of plans."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from equipment import wording
from equipment.models import Strategy
from equipment.templatetags.resurs import pill
from equipment.web.lists import (
    AssetColumn,
    DayColumn,
    MoneyColumn,
    NumberColumn,
    SearchFilter,
    SubtreeFilter,
)
from maintenance.plans.models import LATE, Action, Job, Plan


class JobFilters(django_filters.FilterSet):
    q = SearchFilter("asset__code", "asset__name", "trade")
    under = SubtreeFilter("asset", label=_("Asset"))
    action = django_filters.ChoiceFilter(choices=Action.choices, label=_("Job"))
    strategy = django_filters.ChoiceFilter(choices=Strategy.choices, label=_("Strategy"))
    date_from = django_filters.DateFilter("date", "gte", label=_("From"))
    date_to = django_filters.DateFilter("date", "lte", label=_("To"))
    late = django_filters.ChoiceFilter(
        method="only_late", label=_("Late"), choices=[("on", _("Late jobs only"))]
    )

    def only_late(self, jobs: QuerySet[Job], name: str, value: str) -> QuerySet[Job]:
        return jobs.filter(LATE)


class JobTable(tables.Table):
    date = DayColumn(_("Date"))
    asset = AssetColumn(_("Asset"), order_by="asset__code")
    action = tables.Column(_("Job"))
    latest_date = DayColumn(_("Latest date"))
    strategy = tables.Column(_("Strategy"), visible=False)
    stop = tables.Column(
        _("Machine stopped"), accessor="stop__asset__code", attrs=DayColumn().attrs
    )
    reason = tables.Column(_("Why then"), orderable=False, attrs={"td": {"class": "reason"}})
    hours = NumberColumn(_("Hours"))
    cost = MoneyColumn(_("Cost"))
    late_cause = tables.Column(_("Late"), visible=False)

    class Meta:
        empty_text = _("No jobs.")

    def render_action(self, record: Job) -> str:
        link = format_html('<a href="{}">{}</a>', record.get_absolute_url(), record.title)
        if record.late:
            return format_html("{} {}", link, pill(_("Late"), "bad", "triangle-exclamation"))
        if record.pinned:
            return format_html("{} {}", link, pill(_("Pinned"), "info", "thumbtack"))
        return link

    def value_action(self, record: Job) -> str:
        return record.title


class PlanFilters(django_filters.FilterSet):
    q = SearchFilter("name", "created_by")
    status = django_filters.ChoiceFilter(choices=Plan.Status.choices, label=_("Status"))


class PlanTable(tables.Table):
    name = tables.Column(_("Plan"), empty_values=(), linkify=True, order_by="pk")
    status = tables.Column(_("Status"))
    as_of = DayColumn(_("From"))
    last_day = DayColumn(_("To"), orderable=False)
    cost = MoneyColumn(_("Expected cost"))
    created = tables.Column(_("Made"), attrs={"cell": {"class": "ps-md-4"}})

    class Meta:
        empty_text = _("No plans yet.")

    def render_name(self, record: Plan) -> str:
        return str(record)

    def render_status(self, record: Plan) -> str:
        return render_to_string("plans/status.html", {"plan": record, "outdated": record.outdated})

    def value_status(self, record: Plan) -> str:
        return record.get_status_display()

    def render_created(self, record: Plan) -> str:
        day = wording.day(timezone.localdate(record.created))
        return format_html('{}<div class="aside">{}</div>', day, record.created_by)

    def value_created(self, record: Plan) -> Any:
        return record.created
