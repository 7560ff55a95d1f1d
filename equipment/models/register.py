"""The register: part types and the asset tree."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment.models import fields
from equipment.models.fields import in_range, not_negative, positive, probability, share


class Strategy(models.TextChoices):
    CALENDAR = "calendar", _("By calendar")
    USAGE = "usage", _("By usage")
    RELIABILITY = "reliability", _("By reliability")
    CONDITION = "condition", _("By condition")
    SAFETY = "safety", _("By safety index")
    RUN_TO_FAILURE = "run_to_failure", _("Run to failure")


class Cycle(models.TextChoices):
    FLOATING = "floating", _("Floating: from the day the last job was done")
    FIXED = "fixed", _("Fixed: from the day the last job was due")


class RenewalAction(models.TextChoices):
    REPLACE = "replace", _("Replace")
    RESTORE = "restore", _("Restore")
    SERVICE = "service", _("Service")


class PartSettings(models.Model):
    """What a type says of its parts, and an asset may override. Empty means not given."""

    life_model = models.CharField(_("life model"), max_length=40, blank=True)
    life_unit = models.CharField(
        _("life unit"),
        max_length=fields.CODE_LENGTH,
        blank=True,
        help_text=_("days, weeks, months, years, or a meter such as hours."),
    )
    parameters = models.JSONField(_("parameters"), default=dict, blank=True)
    strategy = models.CharField(_("strategy"), max_length=20, choices=Strategy, blank=True)
    interval = models.FloatField(
        _("interval"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("Between jobs, in the life unit."),
    )
    cycle = models.CharField(_("cycle"), max_length=10, choices=Cycle, blank=True)
    reliability = models.FloatField(
        _("required reliability"),
        null=True,
        blank=True,
        validators=[probability],
        help_text=_("The level of the guaranteed life: 0.98 for safety, otherwise 0.9."),
    )
    duty = models.FloatField(
        _("duty"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("How much the part works for each unit on the meter: 1 unless given."),
    )
    action = models.CharField(_("job"), max_length=10, choices=RenewalAction, blank=True)
    job_cost = models.FloatField(_("job cost"), null=True, blank=True, validators=[not_negative])
    failure_cost = models.FloatField(
        _("failure cost"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("The whole cost of a failure, with the repair and the lost output."),
    )
    job_hours = models.FloatField(
        _("job hours"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("Labour, not duration."),
    )
    trade = models.CharField(
        _("trade"),
        max_length=fields.CODE_LENGTH,
        blank=True,
        help_text=_("The crew that does the job."),
    )
    needs_stop = models.BooleanField(_("job needs a stop"), null=True, blank=True)
    lead_days = models.FloatField(
        _("lead time, days"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("From ordering the spare to having it."),
    )
    inspection_cost = models.FloatField(
        _("inspection cost"), null=True, blank=True, validators=[not_negative]
    )
    inspection_hours = models.FloatField(
        _("inspection hours"), null=True, blank=True, validators=[not_negative]
    )
    inspection_needs_stop = models.BooleanField(_("inspection needs a stop"), null=True, blank=True)
    inspection_days = models.FloatField(
        _("days between inspections"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("For a fixed round of inspections, besides those that the strategy sets."),
    )
    restoration_cost = models.FloatField(
        _("restoration cost"), null=True, blank=True, validators=[not_negative]
    )
    restored_life_share = models.FloatField(
        _("life after restoration"),
        null=True,
        blank=True,
        validators=[share],
        help_text=_("As a share of a new part's life: 1 unless given."),
    )
    route = models.TextField(
        _("route of operations"),
        max_length=4000,
        blank=True,
        help_text=_("One operation a line. It is printed on the work order."),
    )
    severity = models.PositiveSmallIntegerField(
        _("severity of a failure"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text=_("From 1 to 5, for the risk matrix."),
    )

    class Meta:
        abstract = True
        constraints = [
            fields.not_blank("code"),
            fields.not_blank("name"),
            fields.unique_if_given("external_id"),
            fields.one_of("strategy", ["", *Strategy.values]),
            fields.one_of("cycle", ["", *Cycle.values]),
            fields.one_of("action", ["", *RenewalAction.values]),
            in_range("interval", gt=0),
            in_range("reliability", gt=0, lt=1),
            in_range("duty", gt=0),
            in_range("job_cost", gte=0),
            in_range("failure_cost", gte=0),
            in_range("job_hours", gte=0),
            in_range("lead_days", gte=0),
            in_range("inspection_cost", gte=0),
            in_range("inspection_hours", gte=0),
            in_range("inspection_days", gt=0),
            in_range("restoration_cost", gte=0),
            in_range("restored_life_share", gt=0, lte=1),
            in_range("severity", gte=1, lte=5),
        ]


SETTING_NAMES = tuple(field.name for field in PartSettings._meta.fields)


class Entry(PartSettings):
    """A line of the register, addressed by its code."""

    code = models.CharField(_("code"), max_length=fields.CODE_LENGTH, unique=True)
    name = models.CharField(_("name"), max_length=fields.NAME_LENGTH)
    external_id = models.CharField(_("external ID"), max_length=fields.CODE_LENGTH, blank=True)

    class Meta(PartSettings.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


class PartType(Entry):
    class Meta(Entry.Meta):
        verbose_name = _("type")
        verbose_name_plural = _("types")

    def get_absolute_url(self) -> str:
        return reverse("type", args=[self.pk])


class Asset(Entry):
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="children",
        verbose_name=_("parent"),
    )
    type = models.ForeignKey(
        PartType,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="assets",
        verbose_name=_("type"),
    )
    installed = models.DateField(_("installed"), null=True, blank=True)
    retired = models.DateField(_("retired"), null=True, blank=True)
    stop_cost = models.FloatField(
        _("stop cost"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("Give it on the machine that stops for jobs on its parts."),
    )
    structure = models.BooleanField(
        _("structure"),
        default=False,
        help_text=_("Its elements' safety indices combine into one."),
    )
    criticality = models.FloatField(
        _("criticality"),
        null=True,
        blank=True,
        validators=[share],
        help_text=_("Its share of the loss if the whole structure fails: 1 unless given."),
    )
    usage_per_day = models.FloatField(
        _("usage per day"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("Stands in for the meter until it has two readings."),
    )
    # Rises with every write that bears on this asset's life. A result that was computed from a
    # lower revision is stale.
    revision = models.BigIntegerField(default=1, editable=False)

    class Meta(Entry.Meta):
        verbose_name = _("asset")
        verbose_name_plural = _("assets")
        indexes = [
            models.Index(
                fields=["retired"], condition=Q(retired__isnull=False), name="asset_retired"
            ),
            models.Index(fields=["life_unit"], condition=Q(life_unit__gt=""), name="asset_unit"),
        ]
        constraints = [
            *Entry.Meta.constraints,
            in_range("stop_cost", gte=0),
            in_range("criticality", gt=0, lte=1),
            in_range("usage_per_day", gte=0),
            models.CheckConstraint(condition=~Q(parent=F("id")), name="asset_not_its_own_parent"),
            models.CheckConstraint(
                condition=Q(retired__gte=F("installed")), name="asset_retired_after_installed"
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("asset", args=[self.pk])
