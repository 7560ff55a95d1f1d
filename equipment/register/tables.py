"""The register's lists. They show `asset.assessment`, which `reliability` keeps."""

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from equipment import hooks, tree, wording
from equipment.models import Asset, PartType, Stop, Strategy
from equipment.templatetags.resurs import STATES, pill, state
from equipment.web.lists import (
    AssetColumn,
    DayColumn,
    MoneyColumn,
    NumberColumn,
    SearchFilter,
    SubtreeFilter,
)


class AssetTable(tables.Table):
    chosen = tables.Column("", accessor="pk", orderable=False, exclude_from_export=True)
    code = tables.Column(linkify=True, attrs={"a": {"class": "code"}})
    name = tables.Column()
    parent = tables.Column(_("Part of"), accessor="parent__code")
    type = tables.Column(_("Type"), accessor="type__name")
    state = tables.Column(_("State"), accessor="assessment__state")
    limit_date = DayColumn(_("Limit date"), accessor="assessment__limit_date")
    installed = DayColumn()

    class Meta:
        model = Asset
        fields = ["chosen", "code", "name", "parent", "type", "state", "limit_date", "installed"]
        order_by = "code"

    def render_chosen(self, record: Asset) -> str:
        return format_html(
            '<input type="checkbox" class="form-check-input" form="bulk" name="asset" value="{}" '
            'aria-label="{}">',
            record.pk,
            record.code,
        )

    def render_state(self, record: Asset) -> str:
        result = record.assessment
        return state(result.state) if result.alerts else pill(Strategy.RUN_TO_FAILURE.label)

    def value_state(self, value: str) -> str:
        return value


class AssetFilters(django_filters.FilterSet):
    q = SearchFilter("code", "name", "external_id")
    under = SubtreeFilter("pk", label=_("Under the asset"))
    type = django_filters.ModelChoiceFilter(queryset=PartType.objects.order_by("code"))
    state = django_filters.ChoiceFilter(
        "assessment__state",
        label=_("State"),
        choices=[(name, label) for name, (label, *_rest) in STATES.items()],
    )
    only = django_filters.ChoiceFilter(
        label=_("Only"),
        method="keep_only",
        choices=[
            ("parts", _("Parts")),
            ("watched", _("Those that raise alerts")),
            ("retired", _("Retired")),
        ],
    )

    class Meta:
        model = Asset
        fields = ["q", "under", "type", "state", "only"]

    def keep_only(self, assets: QuerySet[Asset], name: str, which: str) -> QuerySet[Asset]:
        if which == "parts":
            return assets.filter(assessment__is_part=True)
        if which == "watched":
            own_state = Q(assessment__is_part=True) | Q(structure=True)
            return assets.filter(own_state, assessment__alerts=True)
        return assets.filter(pk__in=tree.retired_ids(timezone.localdate()))


class TypeTable(tables.Table):
    code = tables.Column(linkify=True, attrs={"a": {"class": "code"}})
    interval = NumberColumn()
    job_cost = MoneyColumn()
    failure_cost = MoneyColumn()
    parts = NumberColumn(_("Parts"))

    class Meta:
        model = PartType
        fields = ["code", "name", "life_model", "strategy", "interval", "job_cost", "failure_cost"]
        order_by = "code"

    def render_life_model(self, value: str) -> str:
        return str(hooks.life_model_labels.get(value, value))

    def render_interval(self, record: PartType) -> str:
        return wording.amount(record.interval, record.life_unit)

    def value_interval(self, value: float) -> float:
        return value


class TypeFilters(django_filters.FilterSet):
    q = SearchFilter("code", "name", "external_id")
    strategy = django_filters.ChoiceFilter(choices=Strategy.choices)

    class Meta:
        model = PartType
        fields = ["q", "strategy"]


class StopTable(tables.Table):
    start = DayColumn()
    end = DayColumn()
    asset = AssetColumn(order_by="asset__code")
    renews = tables.Column(orderable=False, empty_values=())
    edit = tables.Column("", accessor="pk", orderable=False, exclude_from_export=True)

    class Meta:
        model = Stop
        fields = ["start", "end", "asset", "kind", "name", "category", "renews", "edit"]
        order_by = "start"

    def render_renews(self, record: Stop) -> str:
        return ", ".join(sorted(asset.code for asset in record.renews.all()))

    def render_edit(self, record: Stop) -> str:
        return format_html('<a href="{}">{}</a>', record.get_absolute_url(), _("Edit"))


class StopFilters(django_filters.FilterSet):
    q = SearchFilter("name", "asset__code", "asset__name")
    under = SubtreeFilter("asset", label=_("Under the asset"))
    since = django_filters.DateFilter("end", "gte", label=_("From"))
    until = django_filters.DateFilter("start", "lte", label=_("To"))

    class Meta:
        model = Stop
        fields = ["q", "under", "kind", "since", "until"]
