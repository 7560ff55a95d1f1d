from typing import Any

from django.contrib.auth import get_user_model
from django.utils import timezone
from rest_framework import serializers

from equipment import rules
from equipment.api import fields
from equipment.api.serializers import RecordSerializer, StrictSerializer
from equipment.models import Asset, Reading
from equipment.phrases import Refusal
from maintenance.orders.models import TEXT_LENGTH, Outcome, WorkOrder


def _user_field(**options: Any) -> fields.Code:
    users = get_user_model().objects.all()
    return fields.Code("username", queryset=users, allow_null=True, **options)


class WorkOrderSerializer(RecordSerializer):
    number = fields.Text(read_only=True)
    assignee = _user_field(required=False, help_text="A user name; null leaves it to anyone.")
    reason = fields.Text(read_only=True)
    overdue = fields.Boolean(read_only=True)
    planned = fields.Boolean(read_only=True, help_text="False for a failure, a crack or a defect.")
    plan = fields.WholeNumber(source="plan_id", read_only=True, allow_null=True)
    event = fields.WholeNumber(source="event_id", read_only=True, allow_null=True)
    spare = fields.Code(read_only=True, allow_null=True, help_text="The type taken from stock.")

    class Meta:
        model = WorkOrder
        read_only_fields = [
            "status", "origin", "planned_date", "done_date", "done_by", "outcome", "hours", "cost",
            "findings", "life_used",
        ]  # fmt: skip
        fields = [
            "number", "asset", "action", "date", "latest_date", "overdue", "planned", "plan",
            "reason", "description", "assignee", "trade", "planned_hours", "planned_cost",
            "external_id", *read_only_fields, "event", "spare",
        ]  # fmt: skip


class LinkSerializer(RecordSerializer):
    class Meta:
        model = WorkOrder
        fields = ["external_id"]


class AssignmentSerializer(StrictSerializer):
    assignee = _user_field()


class ReasonSerializer(StrictSerializer):
    reason = fields.Text(max_length=TEXT_LENGTH, default="", allow_blank=True)


class DeferralSerializer(StrictSerializer):
    date = fields.Day()
    reason = fields.Text(max_length=TEXT_LENGTH)


class OrderReadingSerializer(RecordSerializer):
    asset = fields.Code(
        queryset=Asset.objects.all(), required=False, help_text="The order's, unless given."
    )

    class Meta:
        model = Reading
        fields = ["asset", "quantity", "value", "point", "meter_change"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Saving checks this too, but cannot say which of the readings is at fault.
        try:
            rules.check_reading(timezone.localdate(), attrs["quantity"], attrs["value"])
        except Refusal as refusal:
            raise serializers.ValidationError({refusal.field: str(refusal.phrase)}) from None
        return attrs


class CompletionSerializer(StrictSerializer):
    date = fields.Day(required=False, help_text="Today, unless given.")
    outcome = serializers.ChoiceField(
        Outcome.choices,
        required=False,
        help_text="Needed for a failure, a crack, a defect, and an inspection with findings.",
    )
    hours = fields.Number(required=False, allow_null=True, min_value=0)
    cost = fields.Number(required=False, allow_null=True, min_value=0)
    findings = fields.Text(required=False, allow_blank=True, max_length=TEXT_LENGTH)
    readings = serializers.ListField(child=OrderReadingSerializer(), required=False, max_length=500)
