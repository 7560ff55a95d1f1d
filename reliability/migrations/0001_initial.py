import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import equipment.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("equipment", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="FleetPrior",
            fields=[
                (
                    "type",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="equipment.parttype",
                    ),
                ),
                ("as_of", models.DateField()),
                ("members", models.BigIntegerField()),
                ("revisions", models.BigIntegerField()),
                ("digest", models.CharField(default="", max_length=64)),
                ("prior", models.JSONField(null=True)),
                ("obstacle", equipment.models.fields.PhraseField(null=True)),
                ("limit", models.FloatField(null=True)),
                ("withheld", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="StoredBacktest",
            fields=[
                (
                    "type",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="equipment.parttype",
                    ),
                ),
                ("as_of", models.DateField()),
                ("limit", models.FloatField()),
                ("life_unit", models.TextField()),
                ("lives", models.JSONField()),
                ("columns", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="AcceptedFit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("family", models.CharField(max_length=20, verbose_name="distribution")),
                ("shape", models.FloatField(verbose_name="shape")),
                ("scale", models.FloatField(verbose_name="scale")),
                ("life_unit", models.TextField(verbose_name="life unit")),
                ("failures", models.PositiveIntegerField(verbose_name="failures")),
                (
                    "records_since",
                    models.DateField(null=True, verbose_name="records are complete from"),
                ),
                ("last_failure", models.DateField(editable=False)),
                ("design_median", models.FloatField(editable=False, null=True)),
                ("life_model", models.TextField(editable=False)),
                ("filled", models.JSONField(default=dict, editable=False)),
                ("accepted", models.DateField(verbose_name="accepted")),
                ("accepted_by", models.TextField(editable=False)),
                (
                    "type",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="equipment.parttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "fitted life",
                "verbose_name_plural": "fitted lives",
            },
        ),
        migrations.CreateModel(
            name="CoolerMap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("dead", models.JSONField(default=list, verbose_name="dead coolers")),
                ("marked", models.DateField(verbose_name="marked")),
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="cooler_map",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "map of coolers",
                "verbose_name_plural": "maps of coolers",
            },
        ),
        migrations.CreateModel(
            name="FrictionPairs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("inputs", models.JSONField(verbose_name="friction pairs")),
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="friction_pairs",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "friction pairs",
                "verbose_name_plural": "friction pairs",
            },
        ),
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="assessment",
                        serialize=False,
                        to="equipment.asset",
                    ),
                ),
                ("as_of", models.DateField(verbose_name="as of")),
                ("revision", models.BigIntegerField()),
                ("changed", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_part", models.BooleanField()),
                ("alerts", models.BooleanField(default=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("serviceable", "Serviceable"),
                            ("due", "Due"),
                            ("critical", "Critical"),
                            ("unknown", "Unknown"),
                        ],
                        default="unknown",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("damage", models.FloatField(null=True, verbose_name="damage")),
                ("limit_date", models.DateField(null=True, verbose_name="limit date")),
                (
                    "life_unit",
                    models.CharField(blank=True, max_length=80, verbose_name="life unit"),
                ),
                ("age", models.FloatField(null=True, verbose_name="age")),
                ("usage", models.FloatField(null=True, verbose_name="life units a day")),
                ("median_life", models.FloatField(null=True, verbose_name="median life")),
                ("guaranteed_life", models.FloatField(null=True, verbose_name="guaranteed life")),
                ("remaining", models.FloatField(null=True, verbose_name="remaining life")),
                ("reliability", models.FloatField(null=True, verbose_name="reliability")),
                (
                    "failure_chance",
                    models.FloatField(null=True, verbose_name="chance of failure within a year"),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("interval", "Its interval"),
                            ("design", "Design values"),
                            ("fleet", "The fleet's records"),
                            ("readings", "Its own readings"),
                        ],
                        max_length=10,
                        verbose_name="rests on",
                    ),
                ),
                ("last_reading", models.DateField(null=True, verbose_name="last reading")),
                ("notes", equipment.models.fields.PhraseField(default=list, verbose_name="notes")),
                ("error", equipment.models.fields.PhraseField(null=True, verbose_name="error")),
                ("serviceable_parts", models.PositiveIntegerField(default=0)),
                ("due_parts", models.PositiveIntegerField(default=0)),
                ("critical_parts", models.PositiveIntegerField(default=0)),
                ("unknown_parts", models.PositiveIntegerField(default=0)),
                (
                    "branch_state",
                    models.CharField(
                        choices=[
                            ("serviceable", "Serviceable"),
                            ("due", "Due"),
                            ("critical", "Critical"),
                            ("unknown", "Unknown"),
                        ],
                        default="unknown",
                        max_length=12,
                    ),
                ),
                ("branch_damage", models.FloatField(null=True)),
                ("branch_limit_date", models.DateField(null=True)),
                ("damage_sum", models.FloatField(default=0)),
                ("damage_per_day", models.FloatField(default=0)),
                ("combined_index", models.FloatField(null=True, verbose_name="combined index")),
                ("middle_index", models.FloatField(null=True, verbose_name="middle estimate")),
                ("upper_index", models.FloatField(null=True, verbose_name="upper estimate")),
                (
                    "weakest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "verbose_name": "assessment",
                "verbose_name_plural": "assessments",
                "indexes": [
                    models.Index(
                        fields=["state", "limit_date"], name="reliability_state_3882c3_idx"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="PastForecast",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_of", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("serviceable", "Serviceable"),
                            ("due", "Due"),
                            ("critical", "Critical"),
                            ("unknown", "Unknown"),
                        ],
                        max_length=12,
                    ),
                ),
                ("limit_date", models.DateField(null=True)),
                ("guaranteed_life", models.FloatField(null=True)),
                ("median_life", models.FloatField(null=True)),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("interval", "Its interval"),
                            ("design", "Design values"),
                            ("fleet", "The fleet's records"),
                            ("readings", "Its own readings"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="past_forecasts",
                        to="equipment.asset",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("asset", "as_of"), name="forecast_a_day")
                ],
            },
        ),
    ]
