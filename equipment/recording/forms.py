from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from equipment import records, rules, spelling, wording
from equipment.models import Asset, Event, Reading
from equipment.models.fields import CODE_LENGTH, NAME_LENGTH
from equipment.models.history import EventKind
from equipment.parts import meter_names
from equipment.phrases import Refusal
from equipment.recording.fields import HoursField, NumberField, PastDayField
from equipment.recording.points import Point, reading_before
from equipment.terms import CONDITION_QUANTITIES
from equipment.web.forms import AssetField, RecordForm

SURVEY_SPOTS = 15
_MOST_SPOTS = 300


class PointsForm(forms.Form):
    """A number for each point. Blanks are skipped, and an unlikely value draws a question."""

    needs_a_reading = True

    date = PastDayField()

    def __init__(self, data: Any, points: Sequence[Point], now: datetime, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.now = now
        self.meters = meter_names()
        # A form that waited in the outbox may hold a point that is no longer offered.
        offered = {point.key for point in points}
        self.points = [*points, *Point.from_keys(key for key in data or () if key not in offered)]
        self.readings: list[Reading] = []
        self.questions: dict[str, list[tuple[str, Any]]] = {}
        for point in self.points:
            self.fields[point.key] = NumberField(label=point, large=point.quantity in self.meters)

    def rows(self) -> list[dict[str, Any]]:
        return [self.row(point.key) | {"point": point} for point in self.points]

    def row(self, name: str) -> dict[str, Any]:
        answers = self.questions.get(name)
        return {"field": self[name], "answers": answers, "answer": self._answer(name)}

    def clean(self) -> None:
        if "date" in self.errors:
            return
        for name, reading in self._typed():
            try:
                reading.clean_fields(exclude=["asset"])
                rules.check_reading(reading.date, reading.quantity, reading.value)
                self.confirm(name, reading)
            except Refusal as refusal:
                self.add_error(name, str(refusal.phrase))
            except ValidationError as error:
                self.add_error(name, error.messages)
            else:
                self.readings.append(reading)
        if self.needs_a_reading and not (self.readings or self.errors):
            raise ValidationError(_("Type at least one value."))

    def save_readings(self) -> None:
        for reading in self.readings:
            records.save_reading(reading)

    def _typed(self) -> Iterator[tuple[str, Reading]]:
        for point in self.points:
            if (value := self.cleaned_data.get(point.key)) is not None:
                yield point.key, self._reading(point, value)

    def _reading(self, point: Point, value: float) -> Reading:
        day = self.cleaned_data["date"]
        now = self.now.time().replace(microsecond=0) if day == self.now.date() else None
        return Reading(
            asset=point.asset,
            date=day,
            time=self.cleaned_data.get("time") or now,
            quantity=point.quantity,
            point=point.name,
            value=value,
        )

    def confirm(self, name: str, reading: Reading) -> None:
        answers: dict[str, Any] = {"sure": _("The value is right")}
        if fall := self._fall(reading):
            answers = dict(Reading.MeterChange.choices) | answers
        if not (doubt := fall or records.doubt(reading)):
            return
        # An answer holds for the value that was asked about, not for one typed afterwards.
        self.questions[name] = [(f"{key}:{reading.value}", text) for key, text in answers.items()]
        if self._answer(name) not in dict(self.questions[name]):
            raise ValidationError(str(doubt))
        if (answer := self._answer(name).partition(":")[0]) != "sure":
            reading.meter_change = answer

    def _answer(self, name: str) -> str:
        return str(self.data.get(f"answer:{name}", ""))

    def _fall(self, reading: Reading) -> str:
        is_meter = reading.quantity in self.meters and not reading.meter_change
        before = reading_before(reading) if is_meter else None
        if before is None or before.value <= reading.value:
            return ""
        return gettext("The meter showed more on %(day)s: %(value)s. What happened?") % {
            "day": wording.day(before.date),
            "value": wording.number(before.value, 12),
        }


class ReadingForm(PointsForm):
    """An asset's points, and room for one that it has not had before."""

    time = forms.TimeField(label=_("Time"), required=False)
    quantity = forms.CharField(
        label=_("Quantity"),
        required=False,
        max_length=CODE_LENGTH,
        widget=forms.TextInput({"list": "quantities", "autocomplete": "off"}),
    )
    point = forms.CharField(label=_("Point"), required=False, max_length=CODE_LENGTH)
    value = NumberField(label=_("Value"))
    meter_change = forms.ChoiceField(
        label=_("Meter change"),
        required=False,
        choices=[("", _("None")), *Reading.MeterChange.choices],
    )

    def __init__(self, data: Any, asset: Asset, points: Sequence[Point], now: datetime) -> None:
        super().__init__(data, points, now)
        self.asset = asset

    def quantities(self) -> dict[str, str]:
        """The known ones, by their names in the reader's language."""
        own = {point.quantity for point in self.points} | self.meters
        return {wording.quantity(code): code for code in [*CONDITION_QUANTITIES, *sorted(own)]}

    def other_row(self) -> dict[str, Any]:
        return self.row("value")

    def clean_quantity(self) -> str:
        typed: str = spelling.standard("quantity", self.cleaned_data["quantity"])
        for name, code in self.quantities().items():
            if typed.casefold() in (name.casefold(), code.casefold()):
                return code
        return typed

    def _typed(self) -> Iterator[tuple[str, Reading]]:
        yield from super()._typed()
        typed = self.cleaned_data
        if self.errors.keys() & {"quantity", "point", "value", "meter_change"}:
            return
        if typed["value"] is None:
            if typed["quantity"]:
                self.add_error("value", _("Type the value."))
        elif not typed["quantity"]:
            self.add_error("quantity", _("Say what was measured."))
        elif typed["meter_change"] and typed["quantity"] not in self.meters:
            self.add_error("meter_change", _("This quantity is not a meter."))
        else:
            point = Point(self.asset, typed["quantity"], typed["point"])
            reading = self._reading(point, typed["value"])
            reading.meter_change = typed["meter_change"]
            yield "value", reading


class SurveyForm(PointsForm):
    """Brinell hardness at numbered spots."""

    more = forms.CharField(
        label=_("Further spots"),
        required=False,
        widget=forms.Textarea,
        help_text=_("Values with spaces between them. A whole survey can be pasted here."),
    )

    def __init__(self, data: Any, asset: Asset, now: datetime) -> None:
        spots = [Point(asset, "hardness", str(spot + 1)) for spot in range(SURVEY_SPOTS)]
        super().__init__(data, spots, now)
        self.asset = asset
        for spot in spots:
            self.fields[spot.key].label = spot.name

    def clean_more(self) -> list[float]:
        words = self.cleaned_data["more"].replace(";", " ").split()
        if len(words) > _MOST_SPOTS:
            raise ValidationError(_("At most %(count)s spots at once.") % {"count": _MOST_SPOTS})
        try:
            return [NumberField(required=True).clean(word.rstrip(",")) for word in words]
        except ValidationError:
            raise ValidationError(_("Type only numbers, with spaces between them.")) from None

    def clean(self) -> None:
        super().clean()
        if not self.errors and len(self.readings) < SURVEY_SPOTS:
            raise ValidationError(
                _("A survey needs at least %(least)s spots. Typed: %(count)s."),
                params={"least": SURVEY_SPOTS, "count": len(self.readings)},
            )

    def _typed(self) -> Iterator[tuple[str, Reading]]:
        boxes = list(super()._typed())
        yield from boxes
        first = SURVEY_SPOTS + 1 if boxes else 1
        for spot, value in enumerate(self.cleaned_data.get("more", []), first):
            yield "more", self._reading(Point(self.asset, "hardness", str(spot)), value)

    def confirm(self, name: str, reading: Reading) -> None:
        """Spots are not the same places from survey to survey, so only the range is checked."""


class EventForm(RecordForm):
    kind = forms.ChoiceField(
        label=_("What happened"),
        choices=EventKind.choices,
        widget=forms.RadioSelect,
        help_text=_("A failure, a replacement or a restoration restarts the part's age."),
    )
    date = PastDayField()
    hours = HoursField(label=_("Hours"))
    cost = NumberField(label=_("Cost"), large=True)

    class Meta:
        model = Event
        fields = ["kind", "date", "hours", "cost", "note"]


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=NAME_LENGTH)


class ChooseAssetForm(forms.Form):
    asset = AssetField(label=_("Machine or shop"))
