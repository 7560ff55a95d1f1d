from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import dates, timezone
from django.utils.translation import gettext_lazy as _

from equipment import rules
from equipment.models import Stop
from equipment.models.fields import NAME_LENGTH, probability
from equipment.web.forms import RecordForm
from maintenance.plans.assumptions import Assumptions
from maintenance.plans.making import MOST_DAYS, Request
from maintenance.plans.models import WEEKDAYS, Budget, Crew, Plan

_MOST_DAYS_OFF = 5000


class _StopField(forms.ModelChoiceField[Stop]):
    def label_from_instance(self, stop: Stop) -> str:
        return f"{stop.asset.code}: {stop}"


class PlanForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    as_of = forms.DateField(label=_("Plan from"), initial=timezone.localdate)
    horizon_days = forms.IntegerField(
        label=_("Horizon, days"),
        initial=365,
        min_value=1,
        max_value=MOST_DAYS,
        help_text=_("Up to 9132, which is 25 years."),
    )
    step_days = forms.TypedChoiceField(
        label=_("Step"),
        choices=[("", _("Let Resurs choose")), (1, _("A day")), (7, _("A week"))],
        coerce=int,
        empty_value=None,
        required=False,
    )

    def request(self) -> Request:
        return Request(**{name: self.cleaned_data[name] for name in PlanForm.base_fields})


class WhatIfForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    stop = _StopField(Stop.objects.none(), label=_("Move this stop"), required=False)
    stop_start = forms.DateField(
        label=_("To start on"), required=False, help_text=_("It lasts as long as it did.")
    )
    crew_percent = forms.FloatField(
        label=_("Crews' hours, % of today's"), min_value=1, max_value=1000, required=False
    )
    reliability = forms.FloatField(
        label=_("Required reliability"),
        validators=[probability],
        required=False,
        help_text=_("As 0.99. Parts that ask for more already keep their own level."),
    )

    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.plan = plan
        ahead = Stop.objects.filter(end__gte=plan.as_of).select_related("asset")
        ahead = ahead.only("start", "end", "name", "asset__code")
        self.fields["stop"].queryset = ahead.order_by("start", "pk")  # type: ignore[attr-defined]

    def clean(self) -> None:
        values = self.cleaned_data
        if values.get("crew_percent") and not Crew.objects.exists():
            self.add_error("crew_percent", _("There are no crews yet. Add them first."))
        if self.errors:
            return
        if bool(values["stop"]) != bool(values["stop_start"]):
            missing = "stop_start" if values["stop"] else "stop"
            self.add_error(missing, _("Give both the stop and its new start."))
        elif not (values["stop"] or values["crew_percent"] or values["reliability"]):
            raise ValidationError(_("Change at least one thing."))

    def request(self) -> Request:
        values = self.cleaned_data
        rules.check_date("stop_start", values["stop_start"])
        assumptions = Assumptions(
            values["stop"] and values["stop"].pk,
            values["stop_start"],
            values["crew_percent"] and values["crew_percent"] / 100,
            values["reliability"],
        )
        return replace(Request.like(self.plan), name=values["name"], assumptions=assumptions)


class PinForm(forms.Form):
    date = forms.DateField(label=_("Date"))


class ComparisonForm(forms.Form):
    _versions = Plan.objects.defer("warnings", "moves").order_by("-pk")
    old = forms.ModelChoiceField(_versions, label=_("This plan"))
    new = forms.ModelChoiceField(_versions, label=_("With this one"))


class CrewForm(RecordForm):
    weekdays = forms.MultipleChoiceField(
        label=_("Working days"),
        choices=[(day, dates.WEEKDAYS[int(day) - 1]) for day in WEEKDAYS],
        widget=forms.CheckboxSelectMultiple,
    )
    days_off = forms.CharField(
        label=_("Days off"),
        widget=forms.Textarea,
        required=False,
        help_text=_("One a line: a date, or a span as 2027-08-01 .. 2027-08-14."),
    )

    class Meta:
        model = Crew
        fields = ["trade", "hours_per_day", "weekdays", "days_off"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["weekdays"] = list(self.instance.weekdays)
        self.initial["days_off"] = "\n".join(self.instance.days_off)

    def clean_weekdays(self) -> str:
        return "".join(sorted(set(self.cleaned_data["weekdays"])))

    def clean_days_off(self) -> list[str]:
        days: set[date] = set()
        for line in filter(str.strip, self.cleaned_data["days_off"].splitlines()):
            ends = [_day(text) for text in line.split("..", 1)]
            count = (ends[-1] - ends[0]).days + 1
            if count < 1:
                raise ValidationError(_("“%(line)s” ends before it starts.") % {"line": line})
            if len(days) + count > _MOST_DAYS_OFF:
                raise ValidationError(
                    _("Enter at most %(count)s days.") % {"count": _MOST_DAYS_OFF}
                )
            days.update(ends[0] + timedelta(place) for place in range(count))
        return [day.isoformat() for day in sorted(days)]


class BudgetForm(RecordForm):
    class Meta:
        model = Budget
        fields = ["year", "amount"]


def _day(text: str) -> date:
    try:
        return forms.DateField(input_formats=["%Y-%m-%d", "%d.%m.%Y"]).clean(text)
    except ValidationError:
        message = _("“%(text)s” is not a date. Write it as 2027-08-01 or 01.08.2027.")
        raise ValidationError(message % {"text": text.strip()[:40]}) from None
