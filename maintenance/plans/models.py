from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import dates, timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset, Strategy, fields
from equipment.models.fields import PhraseField
from equipment.models.history import EventKind, RepairCategory

WEEKDAYS = "1234567"


class Crew(models.Model):
    """The labour of one trade. The crew with no trade does the jobs that have no crew of theirs."""

    trade = models.CharField(
        _("trade"),
        max_length=fields.CODE_LENGTH,
        unique=True,
        blank=True,
        help_text=_("As on the part types. Leave it empty for the crew that does all other jobs."),
    )
    hours_per_day = models.FloatField(
        _("hours a day"),
        validators=[fields.positive],
        help_text=_("Of the whole crew: four people on eight-hour shifts give 32."),
    )
    # ISO numbers, Monday first.
    weekdays = models.CharField(_("working days"), max_length=7, default="12345")
    # ISO dates.
    days_off = models.JSONField(_("days off"), default=list, blank=True)

    class Meta:
        verbose_name = _("crew")
        verbose_name_plural = _("crews")
        ordering = ["trade"]
        constraints = [fields.in_range("hours_per_day", gt=0), fields.not_blank("weekdays")]

    def __str__(self) -> str:
        return self.trade or gettext("General crew")

    def clean(self) -> None:
        if not set(self.weekdays) <= set(WEEKDAYS):
            raise ValidationError({"weekdays": _("Enter days from 1, Monday, to 7, Sunday.")})

    @property
    def weekday_names(self) -> list[str]:
        return [str(dates.WEEKDAYS_ABBR[int(day) - 1]) for day in self.weekdays]


class Budget(models.Model):
    """The most that a calendar year's jobs and stops may cost."""

    year = models.PositiveSmallIntegerField(
        _("year"), unique=True, validators=[MinValueValidator(2000), MaxValueValidator(2200)]
    )
    amount = models.FloatField(_("amount"), validators=[fields.not_negative])

    class Meta:
        verbose_name = _("budget")
        verbose_name_plural = _("budgets")
        ordering = ["year"]
        constraints = [fields.in_range("amount", gte=0)]

    def __str__(self) -> str:
        return str(self.year)


class Plan(models.Model):
    """One version of the schedule. A job moves only with its deferred work order."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("Approved")
        SUPERSEDED = "superseded", _("Superseded")

    name = models.CharField(_("name"), max_length=fields.NAME_LENGTH, blank=True)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.DRAFT)
    as_of = models.DateField(_("planned from"))
    horizon_days = models.PositiveIntegerField(_("horizon, days"), default=365)
    step_days = models.PositiveSmallIntegerField(_("step, days"), default=7)
    # By a person, so that replanning keeps it.
    step_chosen = models.BooleanField(default=False)
    # What a what-if takes in place of the records; empty for a plan that may be approved.
    assumptions = models.JSONField(default=dict, blank=True)
    what_if = models.BooleanField(_("what-if"), default=False)
    # The version that `moves` compares it with.
    base = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    # cost = job_cost + stop_cost + failure_cost
    cost = models.FloatField(_("expected cost"), default=0)
    job_cost = models.FloatField(_("jobs"), default=0)
    stop_cost = models.FloatField(_("stops"), default=0)
    failure_cost = models.FloatField(_("expected failures"), default=0)
    life_cost = models.FloatField(_("life used up"), default=0)
    # What its pin or its assumptions add to the full cost.
    extra_cost = models.FloatField(null=True, blank=True)
    # The solver's cost in whole steps, and the bound that it proved for that problem.
    grouping_cost = models.FloatField(default=0)
    lower_bound = models.FloatField(default=0)

    warnings = PhraseField(_("warnings"), default=list, blank=True)
    moves = PhraseField(_("what moved"), default=list, blank=True)

    # Records that bear on the plan have changed since it was made.
    outdated = models.BooleanField(_("out of date"), default=False)
    # Made by Resurs to follow such a change. The next one replaces it.
    automatic = models.BooleanField(default=False)
    # Tells whether those records are still the same.
    fingerprint = models.CharField(max_length=64, blank=True, editable=False)
    # No automatic draft follows it before then, so that planning leaves time for other work.
    rests_until = models.DateTimeField(default=timezone.now, editable=False)
    created = models.DateTimeField(_("made"), default=timezone.now)
    created_by = models.CharField(_("made by"), max_length=200, blank=True)
    approved = models.DateTimeField(_("approved"), null=True, blank=True)
    approved_by = models.CharField(_("approved by"), max_length=200, blank=True)
    # When a deferral or a retirement last changed its jobs.
    amended = models.DateTimeField(null=True, editable=False)

    class Meta:
        verbose_name = _("plan")
        verbose_name_plural = _("plans")
        constraints = [
            fields.one_of("status", ["draft", "approved", "superseded"]),
            models.UniqueConstraint(
                fields=["status"], condition=Q(status="approved"), name="plan_one_approved"
            ),
            models.CheckConstraint(
                condition=Q(what_if=False) | Q(status="draft"), name="plan_what_if_stays_draft"
            ),
        ]

    def __str__(self) -> str:
        return self.name or gettext("Plan %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def last_day(self) -> date:
        return self.as_of + timedelta(self.horizon_days - 1)

    @property
    def full_cost(self) -> float:
        """What plans are compared by: one that leaves its parts worn out only looks cheaper."""
        return self.cost + self.life_cost

    @property
    def saving(self) -> float:
        return -(self.extra_cost or 0)

    @property
    def gap(self) -> float:
        """The most that a better grouping could save, as a share."""
        return 1 - self.lower_bound / self.grouping_cost if self.grouping_cost > 0 else 0.0


class PlanStop(models.Model):
    """A machine stands from `date` to `end`, both included, for the jobs that point here."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="stops")
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+", verbose_name=_("asset"))
    date = models.DateField(_("date"))
    end = models.DateField(_("end"))
    cost = models.FloatField(_("cost"), default=0)
    # It lies in a stop of the register, costs nothing, and takes that stop's name and category.
    planned = models.BooleanField(_("planned already"), default=False)
    name = models.CharField(_("name"), max_length=fields.NAME_LENGTH, blank=True)
    category = models.CharField(
        _("capital repair"), max_length=3, choices=RepairCategory, blank=True
    )

    class Meta:
        verbose_name = _("stop")
        verbose_name_plural = _("stops")
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"{self.date} {self.name}".strip()


class Action(models.TextChoices):
    REPLACE = "replace", _("Replace")
    RESTORE = "restore", _("Restore")
    SERVICE = "service", _("Service")
    INSPECT = "inspect", _("Inspect")


class LateCause(models.TextChoices):
    OVERDUE = "overdue", _("Overdue already")
    LEAD_TIME = "lead_time", _("Lead time of the spare")
    FORBIDDEN = "forbidden", _("Stop forbidden")
    CREW = "crew", _("Crew")
    BUDGET = "budget", _("Budget")
    PINNED = "pinned", _("Pinned")


LATE = Q(late_cause__gt="")


class Job(models.Model):
    plan = models.ForeignKey(Plan, models.CASCADE, related_name="jobs", db_index=False)
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="jobs", verbose_name=_("asset"))
    # The same in every version, as "17:renewal:3": asset 17's third renewal, counting those on
    # record. So a job keeps its key when it moves, and when the jobs before it are done.
    key = models.CharField(max_length=40)
    action = models.CharField(_("job"), max_length=10, choices=Action)
    # What doing the job puts on record. Welding a crack is a service that records a repair.
    event_kind = models.CharField(max_length=20, choices=EventKind)
    date = models.DateField(_("date"))
    latest_date = models.DateField(_("latest date"), null=True, blank=True)
    strategy = models.CharField(_("strategy"), max_length=20, choices=Strategy, blank=True)
    reasons = PhraseField(_("reason"), default=list)
    cost = models.FloatField(_("cost"), default=0)
    hours = models.FloatField(pgettext_lazy("field", "hours"), default=0)
    trade = models.CharField(_("trade"), max_length=fields.CODE_LENGTH, blank=True)
    stop = models.ForeignKey(PlanStop, models.CASCADE, null=True, blank=True, related_name="jobs")
    late_cause = models.CharField(_("late"), max_length=10, choices=LateCause, blank=True)
    pinned = models.BooleanField(_("pinned"), default=False)

    class Meta:
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        ordering = ["date", "pk"]
        indexes = [
            models.Index(fields=["plan", "date"]),
            models.Index(fields=["plan", "asset", "date"]),
            models.Index(fields=["plan", "date"], condition=LATE, name="job_late"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["plan", "key"], name="job_key_unique"),
            fields.one_of("action", Action.values),
        ]

    def __str__(self) -> str:
        return f"{self.date} {self.get_action_display()}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def title(self) -> str:
        mends = self.event_kind == EventKind.REPAIR
        return gettext("Repair the crack") if mends else self.get_action_display()

    @property
    def late(self) -> bool:
        return bool(self.late_cause)

    @property
    def reason(self) -> str:
        """Why it is on that date, in the reader's language."""
        return " ".join(map(str, self.reasons))


def current_plan() -> Plan | None:
    """The approved plan, else the newest draft that is no what-if."""
    plans = Plan.objects.filter(what_if=False).exclude(status=Plan.Status.SUPERSEDED)
    # These can be long, and most readers need neither. "approved" sorts before "draft".
    return plans.defer("warnings", "moves").order_by("status", "-pk").first()


def latest_plan() -> Plan | None:
    """The one that replanning starts from: a draft made since the last approval, else as above."""
    current = current_plan()
    if current is None or current.approved is None:
        return current
    drafts = Plan.objects.filter(status=Plan.Status.DRAFT, what_if=False)
    newer = drafts.filter(created__gt=current.approved).defer("warnings", "moves")
    return newer.order_by("-pk").first() or current
