"""What was measured on assets, what happened to them, and when they stop."""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment import wording
from equipment.models import fields
from equipment.models.register import Asset

# A log scatters each series over the table. An index of all that is assessed keeps it together.
_ASSESSED = ["asset", "quantity", "date", "time", "point", "value", "voided", "meter_change", "id"]


class Reading(models.Model):
    """Ordered by `date`, then `time` (a reading with none comes first), then entry."""

    class MeterChange(models.TextChoices):
        REPLACED = "replaced", _("A new meter, which started from zero")
        ROLLOVER = "rollover", _("The meter rolled over")

    asset = models.ForeignKey(
        Asset, models.PROTECT, related_name="readings", db_index=False, verbose_name=_("asset")
    )
    # The plant's own wall clock: no time zone can move a reading to another day.
    date = models.DateField(_("date"))
    time = models.TimeField(_("time"), null=True, blank=True)
    quantity = models.CharField(_("quantity"), max_length=fields.CODE_LENGTH)
    value = models.FloatField(_("value"), validators=[fields.finite])
    point = models.CharField(_("point"), max_length=fields.CODE_LENGTH, blank=True)
    meter_change = models.CharField(
        _("meter change"), max_length=10, choices=MeterChange, blank=True
    )
    voided = models.BooleanField(_("voided"), default=False)
    note = models.CharField(_("note"), max_length=fields.NAME_LENGTH, blank=True)
    external_id = models.CharField(_("external ID"), max_length=fields.CODE_LENGTH, blank=True)
    flag = fields.PhraseField(_("flag"), null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("reading")
        verbose_name_plural = _("readings")
        indexes = [
            models.Index(fields=_ASSESSED, name="reading_series"),
            fields.NullsFirstIndex(fields=["date", "time", "id"], name="reading_order"),
            models.Index(fields=["asset"], condition=Q(flag__isnull=False), name="reading_flagged"),
            models.Index(
                fields=["date", "time"], condition=Q(flag__isnull=False), name="reading_flag_day"
            ),
            models.Index(fields=["date", "time"], condition=Q(voided=True), name="reading_voided"),
        ]
        constraints = [
            fields.not_blank("quantity"),
            fields.in_range("value"),
            fields.one_of("meter_change", ["", "replaced", "rollover"]),
            fields.unique_if_given("external_id"),
        ]

    def __str__(self) -> str:
        value = wording.number(self.value, 12)
        return f"{wording.day(self.date)} {wording.quantity(self.quantity)} {value}"


class EventKind(models.TextChoices):
    FAILURE = "failure", _("Failure")
    REPLACEMENT = "replacement", _("Replacement")
    RESTORATION = "restoration", _("Restoration")
    REPAIR = "repair", _("Repair")
    INSPECTION = "inspection", _("Inspection, nothing found")
    CRACK = "crack", _("Crack found")
    DOWNTIME = "downtime", _("Downtime")
    SLOW_RUN = "slow_run", _("Slow running")


class Event(models.Model):
    asset = models.ForeignKey(
        Asset, models.PROTECT, related_name="events", db_index=False, verbose_name=_("asset")
    )
    date = models.DateField(_("date"))
    kind = models.CharField(_("kind"), max_length=20, choices=EventKind)
    hours = models.FloatField(
        pgettext_lazy("field", "hours"), null=True, blank=True, validators=[fields.not_negative]
    )
    cost = models.FloatField(
        _("cost"),
        null=True,
        blank=True,
        validators=[fields.finite],
        help_text=_("A credit is negative."),
    )
    note = models.TextField(_("note"), max_length=4000, blank=True)
    external_id = models.CharField(_("external ID"), max_length=fields.CODE_LENGTH, blank=True)

    class Meta:
        verbose_name = _("event")
        verbose_name_plural = _("events")
        indexes = [models.Index(fields=["asset", "date"]), models.Index(fields=["date"])]
        constraints = [
            fields.one_of("kind", EventKind.values),
            fields.in_range("hours", gte=0),
            fields.in_range("cost"),
            fields.unique_if_given("external_id"),
        ]

    def __str__(self) -> str:
        return f"{wording.day(self.date)} {self.get_kind_display()}"


class StopKind(models.TextChoices):
    PLANNED = "planned", _("Planned")
    FORBIDDEN = "forbidden", _("Forbidden")


class RepairCategory(models.TextChoices):
    FIRST = "I", _("Category I")
    SECOND = "II", _("Category II")
    THIRD = "III", _("Category III")


class Stop(models.Model):
    """Days, both ends included, on which an asset will stand anyway, or must not stop."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="stops", verbose_name=_("asset"))
    start = models.DateField(_("start"))
    end = models.DateField(_("end"))
    kind = models.CharField(_("kind"), max_length=10, choices=StopKind)
    name = models.CharField(_("name"), max_length=fields.NAME_LENGTH, blank=True)
    category = models.CharField(
        _("capital repair"), max_length=3, choices=RepairCategory, blank=True
    )
    renews = models.ManyToManyField(
        Asset,
        blank=True,
        related_name="renewing_stops",
        verbose_name=_("renews"),
        help_text=_("These assets, and every part under them, leave the stop as new."),
    )
    external_id = models.CharField(_("external ID"), max_length=fields.CODE_LENGTH, blank=True)

    class Meta:
        verbose_name = _("stop")
        verbose_name_plural = _("stops")
        constraints = [
            fields.one_of("kind", StopKind.values),
            fields.one_of("category", ["", *RepairCategory.values]),
            fields.unique_if_given("external_id"),
            models.CheckConstraint(condition=Q(end__gte=F("start")), name="stop_ends_after_start"),
        ]

    def __str__(self) -> str:
        return f"{wording.day(self.start)} – {wording.day(self.end)} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("stop-edit", args=[self.pk])
