import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import equipment.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("equipment", "0001_initial"),
    ]

    operations = [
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stock",
                        to="equipment.parttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "stock",
                "verbose_name_plural": "stock",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("service_level__gt", 0),
                            ("service_level__gte", -1000000000000000.0),
                            ("service_level__lt", 1),
                            ("service_level__lte", 1000000000000000.0),
                        ),
                        name="stock_service_level_in_range",
                    )
                ],
            },
        ),
    ]
