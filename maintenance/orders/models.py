import secrets
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment import tree
from equipment.models import Asset, Event, PartType, Reading, fields
from equipment.models.history import EventKind
from maintenance.plans.models import Plan

NUMBER_PREFIX = "WO-"
TEXT_LENGTH = 4000


class Work(models.TextChoices):
    """A plan's actions, and a repair, which leaves the part as old as it was."""

    REPLACE = "replace", _("Replace")
    RESTORE = "restore", _("Restore")
    SERVICE = "service", _("Service")
    INSPECT = "inspect", _("Inspect")
    REPAIR = "repair", _("Repair")


class Status(models.TextChoices):
    OPEN = "open", _("Open")
    STARTED = "started", _("Started")
    DONE = "done", _("Done")
    CANCELLED = "cancelled", _("Cancelled")


class Origin(models.TextChoices):
    PLAN = "plan", _("Plan")
    MANUAL = "manual", _("Made by hand")
    DEFECT = "defect", _("Defect")
    CRACK = "crack", _("Crack")
    FAILURE = "failure", _("Failure")


class Outcome(models.TextChoices):
    NOTHING = "nothing", _("Nothing found")
    CRACK = "crack", _("Found a crack")
    DEFECT = "defect", _("Found another defect")
    REPLACED = "replaced", _("Replaced with a new part")
    RESTORED = "restored", _("Restored, as good as new")
    REPAIRED = "repaired", _("Repaired, as old as it was")


PENDING = (Status.OPEN, Status.STARTED)
RENEWING = (Outcome.REPLACED, Outcome.RESTORED)
PLANNED = (Origin.PLAN, Origin.MANUAL)


class Orders(models.QuerySet["WorkOrder"]):
    def pending(self) -> Self:
        """Still to do, on assets in service."""
        retired = tree.retired_ids(timezone.localdate())
        return self.filter(status__in=PENDING).exclude(asset__in=retired)

    def overdue(self) -> Self:
        return self.pending().filter(date__lt=timezone.localdate())


class WorkOrder(models.Model):
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="orders", verbose_name=_("asset"))
    action = models.CharField(_("job"), max_length=10, choices=Work)
    origin = models.CharField(_("origin"), max_length=10, choices=Origin, default=Origin.MANUAL)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    date = models.DateField(_("date"))
    # The date before any deferral, and before any plan moved it for being overdue.
    planned_date = models.DateField(_("planned date"))
    latest_date = models.DateField(_("latest date"), null=True, blank=True)
    description = models.TextField(_("description"), max_length=TEXT_LENGTH, blank=True)
    planned_hours = models.FloatField(
        _("planned hours"), null=True, blank=True, validators=[fields.not_negative]
    )
    planned_cost = models.FloatField(
        _("planned cost"), null=True, blank=True, validators=[fields.not_negative]
    )
    trade = models.CharField(_("trade"), max_length=fields.CODE_LENGTH, blank=True)
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="orders",
        verbose_name=_("assigned to"),
    )
    external_id = models.CharField(_("external ID"), max_length=fields.CODE_LENGTH, blank=True)
    created = models.DateTimeField(_("made"), default=timezone.now, editable=False)

    # The job that it was issued for, as the last approved plan to hold that job has it.
    plan = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="orders")
    job_key = models.CharField(max_length=40, blank=True, db_index=True)
    reasons = fields.PhraseField(_("reason"), default=list, blank=True, editable=False)
    stopped_machine = models.ForeignKey(
        Asset, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # The inspection that found the defect.
    found_by = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="follow_ups"
    )

    deferred = models.DateTimeField(_("deferred"), null=True, blank=True)
    closed = models.DateTimeField(_("closed"), null=True, blank=True)
    # Cancelled by Resurs and not by a person, so its job may be issued again.
    withdrawn = models.BooleanField(default=False)
    reopened = models.BooleanField(default=False)
    # What the last completion said, to be offered again after reopening.
    undone = models.JSONField(default=dict, blank=True)

    done_date = models.DateField(_("done on"), null=True, blank=True)
    done_by = models.CharField(_("done by"), max_length=200, blank=True)
    outcome = models.CharField(_("outcome"), max_length=10, choices=Outcome, blank=True)
    hours = models.FloatField(
        pgettext_lazy("field", "hours"), null=True, blank=True, validators=[fields.not_negative]
    )
    cost = models.FloatField(_("cost"), null=True, blank=True, validators=[fields.not_negative])
    findings = models.TextField(_("findings"), max_length=TEXT_LENGTH, blank=True)
    event = models.OneToOneField(Event, models.PROTECT, null=True, blank=True, related_name="order")
    readings = models.ManyToManyField(Reading, blank=True, related_name="+")
    # The type whose stock gave one spare.
    spare = models.ForeignKey(PartType, models.SET_NULL, null=True, blank=True, related_name="+")
    # At a renewal: the part's age over its median life, or over its interval if it has no model.
    life_used = models.FloatField(_("life used"), null=True, blank=True)

    objects = Orders.as_manager()

    class Meta:
        verbose_name = _("work order")
        verbose_name_plural = _("work orders")
        indexes = [models.Index(fields=["status", "date"])]
        constraints = [
            fields.one_of("action", Work.values),
            fields.one_of("origin", Origin.values),
            fields.one_of("status", Status.values),
            fields.one_of("outcome", ["", *Outcome.values]),
            fields.in_range("hours", gte=0),
            fields.in_range("cost", gte=0),
            fields.unique_if_given("external_id"),
            models.UniqueConstraint(
                fields=["job_key"],
                condition=Q(status__in=["open", "started"]) & ~Q(job_key=""),
                name="workorder_one_pending_for_a_job",
            ),
            models.CheckConstraint(
                condition=Q(status="done", done_date__isnull=False)
                | (~Q(status="done") & Q(done_date=None, event=None, spare=None)),
                name="workorder_results_only_when_done",
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{NUMBER_PREFIX}{self.pk}"

    @property
    def is_pending(self) -> bool:
        return self.status in PENDING

    @property
    def planned(self) -> bool:
        return self.origin in PLANNED

    @property
    def overdue(self) -> bool:
        return self.is_pending and self.date < timezone.localdate()

    @property
    def past_limit(self) -> bool:
        """It is, or was done, later than its latest date."""
        day = self.done_date or max(self.date, timezone.localdate())
        return self.status != Status.CANCELLED and day > (self.latest_date or day)

    @property
    def reason(self) -> str:
        return " ".join(filter(None, [*map(str, self.reasons), self.description]))

    @property
    def outcomes(self) -> list[Outcome]:
        """How it may end. With more than one, whoever completes it has to say which."""
        if self.action == Work.INSPECT:
            return [Outcome.NOTHING, Outcome.CRACK, Outcome.DEFECT]
        if not self.planned:
            return [Outcome.REPLACED, Outcome.RESTORED, Outcome.REPAIRED]
        by_action: dict[str, Outcome] = {
            Work.REPLACE: Outcome.REPLACED,
            Work.REPAIR: Outcome.REPAIRED,
        }
        return [by_action.get(self.action, Outcome.RESTORED)]

    @property
    def event_kind(self) -> str:
        """What its outcome puts on record. A defect puts nothing: it raises another order."""
        kinds: dict[str, str] = {
            Outcome.NOTHING: EventKind.INSPECTION,
            Outcome.CRACK: EventKind.CRACK,
            Outcome.REPLACED: EventKind.REPLACEMENT,
            Outcome.RESTORED: EventKind.RESTORATION,
            Outcome.REPAIRED: EventKind.REPAIR,
        }
        if self.origin == Origin.FAILURE and self.outcome in RENEWING:
            return EventKind.FAILURE
        return kinds.get(self.outcome, "")


class Remark(models.Model):
    """A line in an order's history: what was done to it, and what somebody wrote."""

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="remarks")
    at = models.DateTimeField(default=timezone.now)
    author = models.CharField(max_length=200, blank=True)
    what = fields.PhraseField()
    text = models.TextField(max_length=TEXT_LENGTH, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.what)


def _photo_path(photo: "Photo", filename: str) -> str:
    """The name that came with the upload is never used."""
    return f"orders/{secrets.token_hex(16)}.jpg"


class Photo(models.Model):
    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="photos")
    file = models.FileField(upload_to=_photo_path)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.file.name)
