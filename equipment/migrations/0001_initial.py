import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import equipment.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="KnownHeader",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("kind", models.CharField(max_length=40)),
                ("columns", models.JSONField()),
                ("values", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Operation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("task", models.CharField(max_length=200)),
                ("title", equipment.models.fields.PhraseField()),
                ("arguments", models.JSONField(default=dict)),
                ("actor", models.CharField(blank=True, max_length=200)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished", models.DateTimeField(null=True)),
                ("page", models.CharField(blank=True, max_length=200)),
                ("resource", models.CharField(blank=True, max_length=200)),
                ("error", equipment.models.fields.PhraseField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("address", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor", models.CharField(blank=True, max_length=200)),
                ("model", models.CharField(max_length=60)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("created", "Created"),
                            ("updated", "Changed"),
                            ("deleted", "Deleted"),
                        ],
                        max_length=10,
                    ),
                ),
                ("ids", models.JSONField()),
                ("count", models.PositiveIntegerField()),
                ("keys", models.JSONField(default=list)),
                ("asset_id", models.BigIntegerField(null=True)),
                ("values", models.JSONField(default=dict)),
                ("sequence", models.BigIntegerField(null=True, unique=True)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["asset_id", "-id"], name="equipment_c_asset_i_49943e_idx"),
                    models.Index(fields=["model", "sequence"], name="equipment_c_model_c0fa6b_idx"),
                    models.Index(
                        condition=models.Q(("sequence", None)),
                        fields=["id"],
                        name="change_unsequenced",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("files", models.JSONField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Not loaded yet"),
                            ("loaded", "Loaded"),
                            ("undone", "Undone"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("actor", models.CharField(blank=True, max_length=200)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("options", models.JSONField(default=dict)),
                ("report", models.JSONField(default=dict)),
                ("written", models.PositiveIntegerField(default=0)),
                ("trails", models.JSONField(default=dict)),
                ("last_change", models.BigIntegerField(default=0)),
                (
                    "operation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="equipment.operation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PartType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "life_model",
                    models.CharField(blank=True, max_length=40, verbose_name="life model"),
                ),
                (
                    "life_unit",
                    models.CharField(
                        blank=True,
                        help_text="days, weeks, months, years, or a meter such as hours.",
                        max_length=80,
                        verbose_name="life unit",
                    ),
                ),
                (
                    "parameters",
                    models.JSONField(blank=True, default=dict, verbose_name="parameters"),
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
                    "interval",
                    models.FloatField(
                        blank=True,
                        help_text="Between jobs, in the life unit.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="interval",
                    ),
                ),
                (
                    "cycle",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("floating", "Floating: from the day the last job was done"),
                            ("fixed", "Fixed: from the day the last job was due"),
                        ],
                        max_length=10,
                        verbose_name="cycle",
                    ),
                ),
                (
                    "reliability",
                    models.FloatField(
                        blank=True,
                        help_text="The level of the guaranteed life: 0.98 for safety, otherwise 0.9.",
                        null=True,
                        validators=[equipment.models.fields.probability],
                        verbose_name="required reliability",
                    ),
                ),
                (
                    "duty",
                    models.FloatField(
                        blank=True,
                        help_text="How much the part works for each unit on the meter: 1 unless given.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="duty",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replace", "Replace"),
                            ("restore", "Restore"),
                            ("service", "Service"),
                        ],
                        max_length=10,
                        verbose_name="job",
                    ),
                ),
                (
                    "job_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="job cost",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        help_text="The whole cost of a failure, with the repair and the lost output.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="failure cost",
                    ),
                ),
                (
                    "job_hours",
                    models.FloatField(
                        blank=True,
                        help_text="Labour, not duration.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="job hours",
                    ),
                ),
                (
                    "trade",
                    models.CharField(
                        blank=True,
                        help_text="The crew that does the job.",
                        max_length=80,
                        verbose_name="trade",
                    ),
                ),
                (
                    "needs_stop",
                    models.BooleanField(blank=True, null=True, verbose_name="job needs a stop"),
                ),
                (
                    "lead_days",
                    models.FloatField(
                        blank=True,
                        help_text="From ordering the spare to having it.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="lead time, days",
                    ),
                ),
                (
                    "inspection_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="inspection cost",
                    ),
                ),
                (
                    "inspection_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="inspection hours",
                    ),
                ),
                (
                    "inspection_needs_stop",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="inspection needs a stop"
                    ),
                ),
                (
                    "inspection_days",
                    models.FloatField(
                        blank=True,
                        help_text="For a fixed round of inspections, besides those that the strategy sets.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="days between inspections",
                    ),
                ),
                (
                    "restoration_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="restoration cost",
                    ),
                ),
                (
                    "restored_life_share",
                    models.FloatField(
                        blank=True,
                        help_text="As a share of a new part's life: 1 unless given.",
                        null=True,
                        validators=[equipment.models.fields.share],
                        verbose_name="life after restoration",
                    ),
                ),
                (
                    "route",
                    models.TextField(
                        blank=True,
                        help_text="One operation a line. It is printed on the work order.",
                        max_length=4000,
                        verbose_name="route of operations",
                    ),
                ),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From 1 to 5, for the risk matrix.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                        verbose_name="severity of a failure",
                    ),
                ),
                ("code", models.CharField(max_length=80, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=250, verbose_name="name")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
            ],
            options={
                "verbose_name": "type",
                "verbose_name_plural": "types",
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("code", ""), _negated=True), name="parttype_code_given"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("name", ""), _negated=True), name="parttype_name_given"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("external_id", ""), _negated=True),
                        fields=("external_id",),
                        name="parttype_external_id_unique",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "strategy__in",
                                [
                                    "",
                                    "calendar",
                                    "usage",
                                    "reliability",
                                    "condition",
                                    "safety",
                                    "run_to_failure",
                                ],
                            )
                        ),
                        name="parttype_strategy_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("cycle__in", ["", "floating", "fixed"])),
                        name="parttype_cycle_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("action__in", ["", "replace", "restore", "service"])),
                        name="parttype_action_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("interval__gt", 0),
                            ("interval__gte", -1000000000000000.0),
                            ("interval__lte", 1000000000000000.0),
                        ),
                        name="parttype_interval_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("reliability__gt", 0),
                            ("reliability__gte", -1000000000000000.0),
                            ("reliability__lt", 1),
                            ("reliability__lte", 1000000000000000.0),
                        ),
                        name="parttype_reliability_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("duty__gt", 0),
                            ("duty__gte", -1000000000000000.0),
                            ("duty__lte", 1000000000000000.0),
                        ),
                        name="parttype_duty_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("job_cost__gte", 0), ("job_cost__lte", 1000000000000000.0)
                        ),
                        name="parttype_job_cost_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("failure_cost__gte", 0), ("failure_cost__lte", 1000000000000000.0)
                        ),
                        name="parttype_failure_cost_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("job_hours__gte", 0), ("job_hours__lte", 1000000000000000.0)
                        ),
                        name="parttype_job_hours_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("lead_days__gte", 0), ("lead_days__lte", 1000000000000000.0)
                        ),
                        name="parttype_lead_days_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("inspection_cost__gte", 0),
                            ("inspection_cost__lte", 1000000000000000.0),
                        ),
                        name="parttype_inspection_cost_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("inspection_hours__gte", 0),
                            ("inspection_hours__lte", 1000000000000000.0),
                        ),
                        name="parttype_inspection_hours_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("inspection_days__gt", 0),
                            ("inspection_days__gte", -1000000000000000.0),
                            ("inspection_days__lte", 1000000000000000.0),
                        ),
                        name="parttype_inspection_days_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("restoration_cost__gte", 0),
                            ("restoration_cost__lte", 1000000000000000.0),
                        ),
                        name="parttype_restoration_cost_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("restored_life_share__gt", 0),
                            ("restored_life_share__gte", -1000000000000000.0),
                            ("restored_life_share__lte", 1),
                        ),
                        name="parttype_restored_life_share_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("severity__gte", 1), ("severity__lte", 5)),
                        name="parttype_severity_in_range",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Asset",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "life_model",
                    models.CharField(blank=True, max_length=40, verbose_name="life model"),
                ),
                (
                    "life_unit",
                    models.CharField(
                        blank=True,
                        help_text="days, weeks, months, years, or a meter such as hours.",
                        max_length=80,
                        verbose_name="life unit",
                    ),
                ),
                (
                    "parameters",
                    models.JSONField(blank=True, default=dict, verbose_name="parameters"),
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
                    "interval",
                    models.FloatField(
                        blank=True,
                        help_text="Between jobs, in the life unit.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="interval",
                    ),
                ),
                (
                    "cycle",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("floating", "Floating: from the day the last job was done"),
                            ("fixed", "Fixed: from the day the last job was due"),
                        ],
                        max_length=10,
                        verbose_name="cycle",
                    ),
                ),
                (
                    "reliability",
                    models.FloatField(
                        blank=True,
                        help_text="The level of the guaranteed life: 0.98 for safety, otherwise 0.9.",
                        null=True,
                        validators=[equipment.models.fields.probability],
                        verbose_name="required reliability",
                    ),
                ),
                (
                    "duty",
                    models.FloatField(
                        blank=True,
                        help_text="How much the part works for each unit on the meter: 1 unless given.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="duty",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replace", "Replace"),
                            ("restore", "Restore"),
                            ("service", "Service"),
                        ],
                        max_length=10,
                        verbose_name="job",
                    ),
                ),
                (
                    "job_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="job cost",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        help_text="The whole cost of a failure, with the repair and the lost output.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="failure cost",
                    ),
                ),
                (
                    "job_hours",
                    models.FloatField(
                        blank=True,
                        help_text="Labour, not duration.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="job hours",
                    ),
                ),
                (
                    "trade",
                    models.CharField(
                        blank=True,
                        help_text="The crew that does the job.",
                        max_length=80,
                        verbose_name="trade",
                    ),
                ),
                (
                    "needs_stop",
                    models.BooleanField(blank=True, null=True, verbose_name="job needs a stop"),
                ),
                (
                    "lead_days",
                    models.FloatField(
                        blank=True,
                        help_text="From ordering the spare to having it.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="lead time, days",
                    ),
                ),
                (
                    "inspection_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="inspection cost",
                    ),
                ),
                (
                    "inspection_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="inspection hours",
                    ),
                ),
                (
                    "inspection_needs_stop",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="inspection needs a stop"
                    ),
                ),
                (
                    "inspection_days",
                    models.FloatField(
                        blank=True,
                        help_text="For a fixed round of inspections, besides those that the strategy sets.",
                        null=True,
                        validators=[equipment.models.fields.positive],
                        verbose_name="days between inspections",
                    ),
                ),
                (
                    "restoration_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="restoration cost",
                    ),
                ),
                (
                    "restored_life_share",
                    models.FloatField(
                        blank=True,
                        help_text="As a share of a new part's life: 1 unless given.",
                        null=True,
                        validators=[equipment.models.fields.share],
                        verbose_name="life after restoration",
                    ),
                ),
                (
                    "route",
                    models.TextField(
                        blank=True,
                        help_text="One operation a line. It is printed on the work order.",
                        max_length=4000,
                        verbose_name="route of operations",
                    ),
                ),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From 1 to 5, for the risk matrix.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                        verbose_name="severity of a failure",
                    ),
                ),
                ("code", models.CharField(max_length=80, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=250, verbose_name="name")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
                ("installed", models.DateField(blank=True, null=True, verbose_name="installed")),
                ("retired", models.DateField(blank=True, null=True, verbose_name="retired")),
                (
                    "stop_cost",
                    models.FloatField(
                        blank=True,
                        help_text="Give it on the machine that stops for jobs on its parts.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="stop cost",
                    ),
                ),
                (
                    "structure",
                    models.BooleanField(
                        default=False,
                        help_text="Its elements' safety indices combine into one.",
                        verbose_name="structure",
                    ),
                ),
                (
                    "criticality",
                    models.FloatField(
                        blank=True,
                        help_text="Its share of the loss if the whole structure fails: 1 unless given.",
                        null=True,
                        validators=[equipment.models.fields.share],
                        verbose_name="criticality",
                    ),
                ),
                (
                    "usage_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="Stands in for the meter until it has two readings.",
                        null=True,
                        validators=[equipment.models.fields.not_negative],
                        verbose_name="usage per day",
                    ),
                ),
                ("revision", models.BigIntegerField(default=1, editable=False)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="equipment.asset",
                        verbose_name="parent",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assets",
                        to="equipment.parttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "asset",
                "verbose_name_plural": "assets",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("time", models.TimeField(blank=True, null=True, verbose_name="time")),
                ("quantity", models.CharField(max_length=80, verbose_name="quantity")),
                (
                    "value",
                    models.FloatField(
                        validators=[equipment.models.fields.finite], verbose_name="value"
                    ),
                ),
                ("point", models.CharField(blank=True, max_length=80, verbose_name="point")),
                (
                    "meter_change",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replaced", "A new meter, which started from zero"),
                            ("rollover", "The meter rolled over"),
                        ],
                        max_length=10,
                        verbose_name="meter change",
                    ),
                ),
                ("voided", models.BooleanField(default=False, verbose_name="voided")),
                ("note", models.CharField(blank=True, max_length=250, verbose_name="note")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
                (
                    "flag",
                    equipment.models.fields.PhraseField(
                        blank=True, editable=False, null=True, verbose_name="flag"
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "reading",
                "verbose_name_plural": "readings",
            },
        ),
        migrations.CreateModel(
            name="Stop",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField(verbose_name="start")),
                ("end", models.DateField(verbose_name="end")),
                (
                    "kind",
                    models.CharField(
                        choices=[("planned", "Planned"), ("forbidden", "Forbidden")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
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
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stops",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
                (
                    "renews",
                    models.ManyToManyField(
                        blank=True,
                        help_text="These assets, and every part under them, leave the stop as new.",
                        related_name="renewing_stops",
                        to="equipment.asset",
                        verbose_name="renews",
                    ),
                ),
            ],
            options={
                "verbose_name": "stop",
                "verbose_name_plural": "stops",
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                (
                    "kind",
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
                        verbose_name="kind",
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
                        help_text="A credit is negative.",
                        null=True,
                        validators=[equipment.models.fields.finite],
                        verbose_name="cost",
                    ),
                ),
                ("note", models.TextField(blank=True, max_length=4000, verbose_name="note")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=80, verbose_name="external ID"),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="equipment.asset",
                        verbose_name="asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "event",
                "verbose_name_plural": "events",
                "indexes": [
                    models.Index(fields=["asset", "date"], name="equipment_e_asset_i_0f35ea_idx"),
                    models.Index(fields=["date"], name="equipment_e_date_9e1863_idx"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "kind__in",
                                [
                                    "failure",
                                    "replacement",
                                    "restoration",
                                    "repair",
                                    "inspection",
                                    "crack",
                                    "downtime",
                                    "slow_run",
                                ],
                            )
                        ),
                        name="event_kind_known",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("hours__gte", 0), ("hours__lte", 1000000000000000.0)),
                        name="event_hours_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("cost__gte", -1000000000000000.0), ("cost__lte", 1000000000000000.0)
                        ),
                        name="event_cost_in_range",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("external_id", ""), _negated=True),
                        fields=("external_id",),
                        name="event_external_id_unique",
                    ),
                ],
            },
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(
                condition=models.Q(("retired__isnull", False)),
                fields=["retired"],
                name="asset_retired",
            ),
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(
                condition=models.Q(("life_unit__gt", "")), fields=["life_unit"], name="asset_unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("code", ""), _negated=True), name="asset_code_given"
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("name", ""), _negated=True), name="asset_name_given"
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id",),
                name="asset_external_id_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "strategy__in",
                        [
                            "",
                            "calendar",
                            "usage",
                            "reliability",
                            "condition",
                            "safety",
                            "run_to_failure",
                        ],
                    )
                ),
                name="asset_strategy_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("cycle__in", ["", "floating", "fixed"])),
                name="asset_cycle_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("action__in", ["", "replace", "restore", "service"])),
                name="asset_action_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("interval__gt", 0),
                    ("interval__gte", -1000000000000000.0),
                    ("interval__lte", 1000000000000000.0),
                ),
                name="asset_interval_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("reliability__gt", 0),
                    ("reliability__gte", -1000000000000000.0),
                    ("reliability__lt", 1),
                    ("reliability__lte", 1000000000000000.0),
                ),
                name="asset_reliability_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("duty__gt", 0),
                    ("duty__gte", -1000000000000000.0),
                    ("duty__lte", 1000000000000000.0),
                ),
                name="asset_duty_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("job_cost__gte", 0), ("job_cost__lte", 1000000000000000.0)),
                name="asset_job_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("failure_cost__gte", 0), ("failure_cost__lte", 1000000000000000.0)
                ),
                name="asset_failure_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("job_hours__gte", 0), ("job_hours__lte", 1000000000000000.0)),
                name="asset_job_hours_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("lead_days__gte", 0), ("lead_days__lte", 1000000000000000.0)),
                name="asset_lead_days_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("inspection_cost__gte", 0), ("inspection_cost__lte", 1000000000000000.0)
                ),
                name="asset_inspection_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("inspection_hours__gte", 0), ("inspection_hours__lte", 1000000000000000.0)
                ),
                name="asset_inspection_hours_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("inspection_days__gt", 0),
                    ("inspection_days__gte", -1000000000000000.0),
                    ("inspection_days__lte", 1000000000000000.0),
                ),
                name="asset_inspection_days_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("restoration_cost__gte", 0), ("restoration_cost__lte", 1000000000000000.0)
                ),
                name="asset_restoration_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("restored_life_share__gt", 0),
                    ("restored_life_share__gte", -1000000000000000.0),
                    ("restored_life_share__lte", 1),
                ),
                name="asset_restored_life_share_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("severity__gte", 1), ("severity__lte", 5)),
                name="asset_severity_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("stop_cost__gte", 0), ("stop_cost__lte", 1000000000000000.0)),
                name="asset_stop_cost_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("criticality__gt", 0),
                    ("criticality__gte", -1000000000000000.0),
                    ("criticality__lte", 1),
                ),
                name="asset_criticality_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("usage_per_day__gte", 0), ("usage_per_day__lte", 1000000000000000.0)
                ),
                name="asset_usage_per_day_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("parent", models.F("id")), _negated=True),
                name="asset_not_its_own_parent",
            ),
        ),
        migrations.AddConstraint(
            model_name="asset",
            constraint=models.CheckConstraint(
                condition=models.Q(("retired__gte", models.F("installed"))),
                name="asset_retired_after_installed",
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                fields=[
                    "asset",
                    "quantity",
                    "date",
                    "time",
                    "point",
                    "value",
                    "voided",
                    "meter_change",
                    "id",
                ],
                name="reading_series",
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=equipment.models.fields.NullsFirstIndex(
                fields=["date", "time", "id"], name="reading_order"
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                condition=models.Q(("flag__isnull", False)),
                fields=["asset"],
                name="reading_flagged",
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                condition=models.Q(("flag__isnull", False)),
                fields=["date", "time"],
                name="reading_flag_day",
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                condition=models.Q(("voided", True)), fields=["date", "time"], name="reading_voided"
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity", ""), _negated=True), name="reading_quantity_given"
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("value__gte", -1000000000000000.0), ("value__lte", 1000000000000000.0)
                ),
                name="reading_value_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter_change__in", ["", "replaced", "rollover"])),
                name="reading_meter_change_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id",),
                name="reading_external_id_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="stop",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["planned", "forbidden"])), name="stop_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="stop",
            constraint=models.CheckConstraint(
                condition=models.Q(("category__in", ["", "I", "II", "III"])),
                name="stop_category_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="stop",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id",),
                name="stop_external_id_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="stop",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gte", models.F("start"))), name="stop_ends_after_start"
            ),
        ),
    ]
