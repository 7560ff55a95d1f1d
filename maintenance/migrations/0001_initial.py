import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import equipment.models.fields
import maintenance.orders.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("equipment", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Simulation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("as_of", models.DateField()),
                ("under", models.CharField(blank=True, max_length=80)),
                ("years", models.PositiveSmallIntegerField()),
                ("runs", models.PositiveSmallIntegerField()),
                ("parts", models.PositiveIntegerField()),
                ("comparison", models.JSONField()),
                ("notes", equipment.models.fields.PhraseField(default=list)),
                ("fingerprint", models.TextField()),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Budget",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        unique=True,
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2200),
                        ],
                        verbose_name="year",
                    ),
                ),
                (
                    "amount",
                    models.FloatField(
                        validators=[equipment.models.fields.not_negative], verbose_name="amount"
                    ),
                ),
            ],
            options={
                "verbose_name": "budget",
                "verbose_name_plural": "budgets",
                "ordering": ["year"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("amount__gte", 0), ("amount__lte", 1000000000000000.0)),
                        name="budget_amount_in_range",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CalendarFeed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Crew",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "trade",
                    models.CharField(
                        blank=True,
                        help_text="As on the part types. Leave it empty for the crew that does all other jobs.",
                        max_length=80,
                        unique=True,
                        verbose_name="trade",
                    ),
                ),
                (
                    "hours_per_day",
                    models.FloatField(
                        help_text="Of the whole crew: four people on eight-hour shifts give 32.",
                        validators=[equipment.models.fields.positive],
                        verbose_name="hours a day",
                    ),
                ),
                (
                    "weekdays",
                    models.CharField(default="12345", max_length=7, verbose_name="working days"),
                ),
                ("days_off", models.JSONField(blank=True, default=list, verbose_name="days off")),
            ],
            options={
                "verbose_name": "crew",
                "verbose_name_plural": "crews",
                "ordering": ["trade"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("hours_per_day__gt", 0),
                            ("hours_per_day__gte", -1000000000000000.0),
                            ("hours_per_day__lte", 1000000000000000.0),
                        ),
                        name="crew_hours_per_day_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weekdays", ""), _negated=True),
                        name="crew_weekdays_given",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Digest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(null=True)),
                ("states", models.JSONField(default=dict)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FactorWeight",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("factor", models.CharField(max_length=40, unique=True)),
                ("weight", models.FloatField(verbose_name="weight")),
            ],
            options={
                "verbose_name": "weight",
                "verbose_name_plural": "weights",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("weight__gte", 0), ("weight__lte", 1000000000000000.0)),
                        name="factorweight_weight_in_range",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=250, verbose_name="name")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("approved", "Approved"),
                            ("superseded", "Superseded"),
                        ],
                        default="draft",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("as_of", models.DateField(verbose_name="planned from")),
                (
                    "horizon_days",
                    models.PositiveIntegerField(default=365, verbose_name="horizon, days"),
                ),
                (
                    "step_days",
                    models.PositiveSmallIntegerField(default=7, verbose_name="step, days"),
                ),
                ("step_chosen", models.BooleanField(default=False)),
                ("assumptions", models.JSONField(blank=True, default=dict)),
                ("what_if", models.BooleanField(default=False, verbose_name="what-if")),
                ("cost", models.FloatField(default=0, verbose_name="expected cost")),
                ("job_cost", models.FloatField(default=0, verbose_name="jobs")),
                ("stop_cost", models.FloatField(default=0, verbose_name="stops")),
                ("failure_cost", models.FloatField(default=0, verbose_name="expected failures")),
                ("life_cost", models.FloatField(default=0, verbose_name="life used up")),
                ("extra_cost", models.FloatField(blank=True, null=True)),
                ("grouping_cost", models.FloatField(default=0)),
                ("lower_bound", models.FloatField(default=0)),
                (
                    "warnings",
                    equipment.models.fields.PhraseField(
                        blank=True, default=list, verbose_name="warnings"
                    ),
                ),
                (
                    "moves",
                    equipment.models.fields.PhraseField(
                        blank=True, default=list, verbose_name="what moved"
                    ),
                ),
                ("outdated", models.BooleanField(default=False, verbose_name="out of date")),
                ("automatic", models.BooleanField(default=False)),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "rests_until",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "created",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="made"),
                ),
                (
                    "created_by",
                    models.CharField(blank=True, max_length=200, verbose_name="made by"),
                ),
                ("approved", models.DateTimeField(blank=True, null=True, verbose_name="approved")),
                (
                    "approved_by",
                    models.CharField(blank=True, max_length=200, verbose_name="approved by"),
                ),
                ("amended", models.DateTimeField(editable=False, null=True)),
                (
                    "base",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="maintenance.plan",
                    ),
                ),
            ],
            options={
                "verbose_name": "plan",
                "verbose_name_plural": "plans",
            },
        ),
        migrations.CreateModel(
            name="ExpectedFailures",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("by_month", models.JSONField()),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="equipment.asset",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="expected_failures",
                        to="maintenance.plan",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PlanStop",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("end", models.DateField(verbose_name="end")),
                ("cost", models.FloatField(default=0, verbose_name="cost")),
                ("planned", models.BooleanField(default=False, verbose_name="planned already")),
                ("name", models.CharField(blank=True, max_length=250, verbose_name="name")),
                (
                    "category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("I", "Category I"),
                            ("II", "Category II"),
                            ("III", "Category III"),
                        ],
                        max_length=3,
                        verbose_name="capital repair",
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stops",
                        to="maintenance.plan",
                    ),
                ),
            ],
            options={
                "verbose_name": "stop",
                "verbose_name_plural": "stops",
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=40)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("replace", "Replace"),
                            ("restore", "Restore"),
                            ("service", "Service"),
                            ("inspect", "Inspect"),
                        ],
                        max_length=10,
                        verbose_name="job",
                    ),
                ),
                (
                    "event_kind",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("replacement", "Replacement"),
                            ("restoration", "Restoration"),
                            ("repair", "Repair"),
                            ("inspection", "Inspection, nothing found"),
                            ("crack", "Crack found"),
                            ("downtime", "Downtime"),
                            ("slow_run", "Slow running"),
                        ],
                        max_length=20,
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                (
                    "latest_date",
                    models.DateField(blank=True, null=True, verbose_name="latest date"),
                ),
                (
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("calendar", "By calendar"),
                            ("usage", "By usage"),
                            ("reliability", "By reliability"),
                            ("condition", "By condition"),
                            ("safety", "By safety index"),
                            ("run_to_failure", "Run to failure"),
                        ],
                        max_length=20,
                        verbose_name="strategy",
                    ),
                ),
                (
                    "reasons",
                    equipment.models.fields.PhraseField(default=list, verbose_name="reason"),
                ),
                ("cost", models.FloatField(default=0, verbose_name="cost")),
                ("hours", models.FloatField(default=0, verbose_name="hours")),
                ("trade", models.CharField(blank=True, max_length=80, verbose_name="trade")),
                (
                    "late_cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("overdue", "Overdue already"),
                            ("lead_time", "Lead time of the spare"),
                            ("forbidden", "Stop forbidden"),
                            ("crew", "Crew"),
                            ("budget", "Budget"),
                            ("pinned", "Pinned"),
                        ],
                        max_length=10,
                        verbose_name="late",
                    ),
                ),
                ("pinned", models.BooleanField(default=False, verbose_name="pinned")),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="maintenance.plan",
                    ),
                ),
                (
                    "stop",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="maintenance.planstop",
                    ),
                ),
            ],
            options={
                "verbose_name": "job",
                "verbose_name_plural": "jobs",
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Scoring",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "supervised",
                    models.BooleanField(default=False, verbose_name="supervised by a regulator"),
                ),
                ("scores", models.JSONField(default=dict, verbose_name="scores")),
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scoring",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "scoring",
                "verbose_name_plural": "scorings",
            },
        ),
        migrations.CreateModel(
            name="Spending",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField()),
                ("jobs", models.FloatField(default=0)),
                ("stops", models.FloatField(default=0)),
                ("failures", models.FloatField(default=0)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="spending",
                        to="maintenance.plan",
                    ),
                ),
                (
                    "shop",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="equipment.asset",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Stock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(1000000000)],
                        verbose_name="in stock",
                    ),
                ),
                (
                    "service_level",
                    models.FloatField(
                        blank=True,
                        help_text="The chance that a failure finds a spare in the store: 0.95 unless given.",
                        null=True,
                        validators=[equipment.models.fields.probability],
                        verbose_name="service level",
                    ),
                ),
                (
                    "type",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stock",
                        to="equipment.parttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "stock",
                "verbose_name_plural": "stock",
            },
        ),
        migrations.CreateModel(
            name="WorkOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("replace", "Replace"),
                            ("restore", "Restore"),
                            ("service", "Service"),
                            ("inspect", "Inspect"),
                            ("repair", "Repair"),
                        ],
                        max_length=10,
                        verbose_name="job",
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("plan", "Plan"),
                            ("manual", "Made by hand"),
                            ("defect", "Defect"),
                            ("crack", "Crack"),
                            ("failure", "Failure"),
                        ],
                        default="manual",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("started", "Started"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("planned_date", models.DateField(verbose_name="planned date")),
                (
                    "latest_date",
                    models.DateField(blank=True, null=True, verbose_name="latest date"),
                ),
                (
                    "description",
                    models.TextField(blank=True, max_length=4000, verbose_name="description"),
                ),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="planned hours",
                    ),
                ),
                (
                    "planned_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="planned cost",
                    ),
                ),
                ("trade", models.CharField(blank=True, max_length=80, verbose_name="trade")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
                (
                    "created",
                    models.DateTimeField(
                        default=django.utils.timezone.now, editable=False, verbose_name="made"
                    ),
                ),
                ("job_key", models.CharField(blank=True, db_index=True, max_length=40)),
                (
                    "reasons",
                    equipment.models.fields.PhraseField(
                        blank=True, default=list, editable=False, verbose_name="reason"
                    ),
                ),
                ("deferred", models.DateTimeField(blank=True, null=True, verbose_name="deferred")),
                ("closed", models.DateTimeField(blank=True, null=True, verbose_name="closed")),
                ("withdrawn", models.BooleanField(default=False)),
                ("reopened", models.BooleanField(default=False)),
                ("undone", models.JSONField(blank=True, default=dict)),
                ("done_date", models.DateField(blank=True, null=True, verbose_name="done on")),
                ("done_by", models.CharField(blank=True, max_length=200, verbose_name="done by")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("nothing", "Nothing found"),
                            ("crack", "Found a crack"),
                            ("defect", "Found another defect"),
                            ("replaced", "Replaced with a new part"),
                            ("restored", "Restored, as good as new"),
                            ("repaired", "Repaired, as old as it was"),
                        ],
                        max_length=10,
                        verbose_name="outcome",
                    ),
                ),
                (
                    "hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="hours",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="cost",
                    ),
                ),
                (
                    "findings",
                    models.TextField(blank=True, max_length=4000, verbose_name="findings"),
                ),
                ("life_used", models.FloatField(blank=True, null=True, verbose_name="life used")),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="orders",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned to",
                    ),
                ),
                (
                    "event",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order",
                        to="equipment.event",
                    ),
                ),
                (
                    "found_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="follow_ups",
                        to="maintenance.workorder",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="orders",
                        to="maintenance.plan",
                    ),
                ),
                (
                    "readings",
                    models.ManyToManyField(blank=True, related_name="+", to="equipment.reading"),
                ),
                (
                    "spare",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="equipment.parttype",
                    ),
                ),
                (
                    "stopped_machine",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "work order",
                "verbose_name_plural": "work orders",
            },
        ),
        migrations.CreateModel(
            name="Remark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("author", models.CharField(blank=True, max_length=200)),
                ("what", equipment.models.fields.PhraseField()),
                ("text", models.TextField(blank=True, max_length=4000)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="remarks",
                        to="maintenance.workorder",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.FileField(upload_to=maintenance.orders.models._photo_path)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="photos",
                        to="maintenance.workorder",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["draft", "approved", "superseded"])),
                name="plan_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "approved")),
                fields=("status",),
                name="plan_one_approved",
            ),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.CheckConstraint(
                condition=models.Q(("what_if", False), ("status", "draft"), _connector="OR"),
                name="plan_what_if_stays_draft",
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["plan", "date"], name="maintenance_plan_id_e691e1_idx"),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                fields=["plan", "asset", "date"], name="maintenance_plan_id_84e6a6_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("late_cause__gt", "")), fields=["plan", "date"], name="job_late"
            ),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.UniqueConstraint(fields=("plan", "key"), name="job_key_unique"),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.CheckConstraint(
                condition=models.Q(("action__in", ["replace", "restore", "service", "inspect"])),
                name="job_action_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="stock",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("service_level__gt", 0),
                    ("service_level__gte", -1000000000000000.0),
                    ("service_level__lt", 1),
                    ("service_level__lte", 1000000000000000.0),
                ),
                name="stock_service_level_in_range",
            ),
        ),
        migrations.AddIndex(
            model_name="workorder",
            index=models.Index(fields=["status", "date"], name="maintenance_status_deea18_idx"),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("action__in", ["replace", "restore", "service", "inspect", "repair"])
                ),
                name="workorder_action_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("origin__in", ["plan", "manual", "defect", "crack", "failure"])
                ),
                name="workorder_origin_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["open", "started", "done", "cancelled"])),
                name="workorder_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "outcome__in",
                        ["", "nothing", "crack", "defect", "replaced", "restored", "repaired"],
                    )
                ),
                name="workorder_outcome_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(("hours__gte", 0), ("hours__lte", 1000000000000000.0)),
                name="workorder_hours_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(("cost__gte", 0), ("cost__lte", 1000000000000000.0)),
                name="workorder_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id",),
                name="workorder_external_id_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.UniqueConstraint(
                condition=models.Q(
                    ("status__in", ["open", "started"]), models.Q(("job_key", ""), _negated=True)
                ),
                fields=("job_key",),
                name="workorder_one_pending_for_a_job",
            ),
        ),
        migrations.AddConstraint(
            model_name="workorder",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("done_date__isnull", False), ("status", "done")),
                    models.Q(
                        models.Q(("status", "done"), _negated=True),
                        ("done_date", None),
                        ("event", None),
                        ("spare", None),
                    ),
                    _connector="OR",
                ),
                name="workorder_results_only_when_done",
            ),
        ),
    ]
