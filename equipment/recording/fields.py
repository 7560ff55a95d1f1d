"""Form fields for a phone's keypad."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment import rules
from equipment.models.fields import finite, not_negative
from equipment.phrases import Refusal
from equipment.sheets import numbers


class NumberField(forms.Field):
    """Takes a decimal comma or point in any language.

    Where thousands are usual (`large`), 85,000 could mean two things, and draws a question.
    """

    default_validators = [finite]

    def __init__(self, *, large: bool = False, required: bool = False, **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        super().__init__(widget=widget, required=required, **kwargs)
        self.large = large

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        text = f"{value:.15g}"
        return numbers.one_way(text) if self.large else text

    def to_python(self, value: Any) -> float | None:
        text = str(value or "").strip()
        mark = numbers.two_way_mark(text)
        if mark and self.large:
            raise ValidationError(
                _("Is that %(whole)s? Then type it so. If it is a fraction, type %(text)s0."),
                params={"whole": text.replace(mark, ""), "text": text},
            )
        try:
            return numbers.parse(text, mark) if text else None
        except Refusal:
            raise ValidationError(_("Enter a number, as 12.5 or 12,5.")) from None


class HoursField(NumberField):
    default_validators = [not_negative]


class PastDayField(forms.DateField):
    widget = forms.DateInput({"data-past": True})

    def __init__(self) -> None:
        super().__init__(label=_("Date"), initial=timezone.localdate)

    def validate(self, value: date) -> None:
        super().validate(value)
        try:
            check_past(value)
        except Refusal as refusal:
            raise ValidationError(str(refusal.phrase)) from None


def check_past(day: date) -> None:
    rules.check_date("date", day)
    if day > timezone.localdate():
        raise Refusal("{day} is in the future. Give the day when it happened.", day=day).at("date")
