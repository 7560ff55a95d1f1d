"""readings/, events/ and stops/."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.exceptions import ValidationError

from equipment import records, rules, spelling
from equipment.access import Ability
from equipment.api import fields
from equipment.api.batches import MOST_ROWS
from equipment.api.filters import AssetFilters, DatedFilters, DayFilter, ExternalIdFilter
from equipment.api.serializers import RecordSerializer
from equipment.api.views import RecordViewSet
from equipment.models import Event, Reading, Stop
from equipment.models.history import EventKind, StopKind
from equipment.phrases import Refusal
from equipment.sheets import units


class Moment(fields.Day):
    """Takes a date, or a date-time, which it puts on the plant's clock."""

    def to_internal_value(self, value: Any) -> Any:
        if not isinstance(value, str) or not re.match(r"\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d", value):
            return super().to_internal_value(value)
        try:
            moment = datetime.fromisoformat(value.upper())
            return timezone.localtime(moment) if moment.tzinfo else moment
        except (ValueError, OverflowError):
            message = _("A date and time are expected, as 2026-05-02T14:30:00+03:00.")
            raise ValidationError(message) from None


class MomentScheme(OpenApiSerializerFieldExtension):
    target_class = Moment

    def map_serializer_field(self, auto_schema: Any, direction: str) -> dict[str, Any]:
        day = {"type": "string", "format": "date"}
        return {"anyOf": [day, day | {"format": "date-time"}]} if direction == "request" else day


class ReadingSerializer(RecordSerializer):
    """An unlikely reading is stored, and its `flag` says why it is in doubt."""

    date = Moment(help_text="A date-time is stored as the plant's `date` and `time`.")
    unit = fields.Text(
        required=False,
        write_only=True,
        help_text="Of `value`. A length in µm, cm or inches is stored in mm.",
    )

    class Meta:
        model = Reading
        fields = [
            "id", "asset", "date", "time", "quantity", "value", "unit", "point", "meter_change",
            "note", "external_id", "voided", "flag",
        ]  # fmt: skip

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if unit := attrs.pop("unit", ""):
            attrs["value"] = _converted(attrs, unit)
        moment = attrs.get("date")
        if not isinstance(moment, datetime):
            return attrs
        if attrs.get("time") not in (None, moment.time()):
            raise ValidationError({"time": _("The date has another time in it. Give only one.")})
        return attrs | {"date": moment.date(), "time": moment.time()}


def _converted(attrs: dict[str, Any], unit: str) -> float:
    if not {"quantity", "value"} <= attrs.keys():
        raise ValidationError({"unit": _("Give the quantity and the value with it.")})
    try:
        return units.convert(attrs["value"], units.factor(attrs["quantity"], unit, {}))
    except Refusal as refusal:
        raise ValidationError({"unit": str(refusal)}) from None


class EventSerializer(RecordSerializer):
    date = Moment(help_text="A date-time is stored as the plant's date.")

    class Meta:
        model = Event
        fields = ["id", "asset", "date", "kind", "hours", "cost", "note", "external_id"]

    def validate_date(self, moment: Any) -> Any:
        return moment.date() if isinstance(moment, datetime) else moment


class StopSerializer(RecordSerializer):
    renews = fields.AssetCodes(
        required=False,
        help_text="The assets that leave the stop as new.",
    )

    class Meta:
        model = Stop
        fields = [
            "id", "asset", "start", "end", "kind", "name", "category", "renews", "external_id",
        ]  # fmt: skip


class QuantityFilter(filters.CharFilter):
    def filter(self, queryset: QuerySet[Any], value: str) -> QuerySet[Any]:
        return super().filter(queryset, spelling.standard("quantity", value))


class ReadingFilters(DatedFilters):
    quantity = QuantityFilter()
    point = filters.CharFilter()
    external_id = ExternalIdFilter()
    voided = filters.BooleanFilter()
    flagged = filters.BooleanFilter("flag", "isnull", exclude=True)


class EventFilters(DatedFilters):
    kind = filters.ChoiceFilter(choices=EventKind.choices)
    external_id = ExternalIdFilter()


class StopFilters(AssetFilters):
    date_from = DayFilter("end", "gte", help_text="It ends on this day or later.")
    date_to = DayFilter("start", "lte", help_text="It starts on this day or earlier.")
    kind = filters.ChoiceFilter(choices=StopKind.choices)
    external_id = ExternalIdFilter()


class _HistoryViewSet(RecordViewSet):
    """A call that has neither an `external_id` nor an Idempotency-Key is still safe to repeat.

    Its rows are recognised by their content. Identical rows of one batch stay separate records.
    """

    content: tuple[str, ...]

    def find(self, values: dict[str, Any]) -> Model | None:
        if values.get("external_id") or "Idempotency-Key" in self.request.headers:
            return super().find(values)
        stored = self._held()
        content = {
            name: values.get(name, stored.model._meta.get_field(name).get_default())
            for name in self.content
        }
        identity = tuple(content.values())
        earlier = self._met[identity]
        self._met[identity] += 1
        twins = stored.filter(external_id="", **content).order_by("pk")
        return next(iter(twins[earlier : earlier + 1]), None)

    def upsert_all(self, rows: Any) -> Sequence[tuple[Model, bool]]:
        codes = [row.get("asset") for row in rows[:MOST_ROWS] if isinstance(row, dict)]
        self._serializer.fields["asset"].fetch_assets(
            {code for code in codes if isinstance(code, str)}
        )
        return super().upsert_all(rows)

    @cached_property
    def _met(self) -> Counter[tuple[Any, ...]]:
        return Counter()


@extend_schema_view(destroy=extend_schema(description="Voids the reading. It stays on record."))
class ReadingViewSet(_HistoryViewSet):
    """Meter and condition readings. POST updates the one with that `external_id`, or adds one."""

    queryset = Reading.objects.select_related("asset")
    serializer_class = ReadingSerializer
    filterset_class = ReadingFilters
    write_ability = Ability.RECORD
    content = ("asset", "date", "time", "quantity", "point", "value")

    # A batch's new readings, which are stored together at its end.
    _new: list[Reading] | None = None

    def upsert_all(self, rows: Any) -> Sequence[tuple[Model, bool]]:
        self._new = []
        done = super().upsert_all(rows)
        records.add_readings(self._new)
        return done

    def save(self, record: Reading, **related: Any) -> None:
        if record.pk or self._new is None:
            records.save_reading(record)
        else:
            rules.check_reading(record.date, record.quantity, record.value)
            self._new.append(record)

    def remove(self, record: Reading) -> None:
        records.void_reading(record)


class EventViewSet(_HistoryViewSet):
    """Failures and work done. POST updates the event with that `external_id`, or adds one."""

    queryset = Event.objects.select_related("asset")
    serializer_class = EventSerializer
    filterset_class = EventFilters
    write_ability = Ability.RECORD
    content = ("asset", "date", "kind", "hours", "cost", "note")

    def save(self, record: Event, **related: Any) -> None:
        records.save_event(record)


class StopViewSet(_HistoryViewSet):
    """Planned and forbidden stops. POST updates the one with that `external_id`, or adds one."""

    queryset = Stop.objects.select_related("asset").prefetch_related("renews")
    serializer_class = StopSerializer
    filterset_class = StopFilters
    content = ("asset", "start", "end", "kind", "name")

    def save(self, record: Stop, **related: Any) -> None:
        records.save_stop(record, related.get("renews"))
