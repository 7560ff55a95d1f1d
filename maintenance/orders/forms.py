from datetime import datetime
from typing import Any

from django import forms
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from equipment.access import Role
from equipment.models import Reading
from equipment.models.fields import not_negative
from equipment.recording.fields import HoursField, NumberField, PastDayField
from equipment.recording.forms import PointsForm
from equipment.recording.points import Point, points_of
from equipment.web.forms import AssetField, RecordForm
from maintenance.orders.completing import Fault, Report
from maintenance.orders.models import RENEWING, TEXT_LENGTH, Work, WorkOrder
from maintenance.orders.photos import PhotosField


def workers() -> QuerySet[Any]:
    roles = [Role.MECHANIC, Role.PLANNER, Role.ADMIN]
    return get_user_model().objects.filter(is_active=True, role__in=roles).order_by("username")


def _text_field(label: Any, *, required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=label, required=required, max_length=TEXT_LENGTH, widget=forms.Textarea
    )


def _cost_field(label: Any) -> NumberField:
    return NumberField(label=label, large=True, validators=[not_negative])


def _assignee_field() -> forms.ModelChoiceField[Any]:
    return forms.ModelChoiceField(
        workers(), label=_("Assign to"), required=False, empty_label=_("Anyone")
    )


class OrderForm(RecordForm):
    asset = AssetField(label=_("Asset"))
    action = forms.ChoiceField(
        label=_("Job"),
        choices=Work.choices,
        widget=forms.RadioSelect,
        help_text=_("Replacing, restoring and servicing restart the part's age."),
    )
    assignee = _assignee_field()
    planned_hours = HoursField(label=_("Planned hours"))
    planned_cost = _cost_field(_("Planned cost"))

    class Meta:
        model = WorkOrder
        fields = [
            "asset",
            "action",
            "date",
            "description",
            "assignee",
            "planned_hours",
            "planned_cost",
        ]


class CompletionForm(PointsForm):
    needs_a_reading = False

    outcome = forms.ChoiceField(label=_("How did it end?"), widget=forms.RadioSelect)
    hours = HoursField(label=_("Hours"))
    cost = _cost_field(_("Cost"))
    findings = _text_field(_("Findings"))
    photos = PhotosField()

    def __init__(self, data: Any, files: Any, order: WorkOrder, now: datetime) -> None:
        undone = {
            Point(reading.asset, reading.quantity, reading.point): reading.value
            for reading in order.readings.select_related("asset")
        }
        initial = {"hours": order.planned_hours, "cost": order.planned_cost} | order.undone
        initial |= {point.key: value for point, value in undone.items()}
        points = list(dict.fromkeys([*points_of([order.asset]), *undone]))
        super().__init__(data, points, now, files=files, initial=initial)
        self.fields["outcome"].choices = [(o.value, o.label) for o in order.outcomes]  # type: ignore[attr-defined]
        if len(order.outcomes) == 1:
            del self.fields["outcome"]
        self.order = order

    def confirm(self, name: str, reading: Reading) -> None:
        """The forecast cannot judge a new part's condition before it knows of the renewal."""
        renews = self.cleaned_data.get("outcome", self.order.outcomes[0]) in RENEWING
        if not renews or reading.quantity in self.meters:
            super().confirm(name, reading)

    def report(self) -> Report:
        names = self.cleaned_data.keys() & {*self.declared_fields}
        return Report(readings=self.readings, **{name: self.cleaned_data[name] for name in names})


class FaultForm(forms.Form):
    fault = forms.ChoiceField(
        label=_("What is wrong?"), choices=Fault.choices, widget=forms.RadioSelect
    )
    findings = _text_field(_("What did you see?"))
    photos = PhotosField()
    date = PastDayField()
    hours = HoursField(label=_("Hours to replace it"))

    def clean(self) -> None:
        values = self.cleaned_data
        if values.get("fault") == Fault.DEFECT and values.get("findings") == "":
            self.add_error("findings", _("Describe the defect."))

    def report(self) -> Report:
        return Report(**{name: v for name, v in self.cleaned_data.items() if name != "fault"})


class RemarkForm(forms.Form):
    text = _text_field(_("Report"))
    photos = PhotosField()

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            raise ValidationError(_("Write something, or add a photo."))


class DeferralForm(forms.Form):
    date = forms.DateField(label=_("New date"))
    reason = _text_field(_("Reason"), required=True)


class AssignmentForm(forms.Form):
    orders = forms.ModelMultipleChoiceField(
        WorkOrder.objects.all(),
        widget=forms.MultipleHiddenInput,
        error_messages={"required": _("Tick the orders to assign.")},
    )
    assignee = _assignee_field()
