"""Fills an empty site with the example plant, its records ending today."""

import secrets
from datetime import date

from django.db import transaction
from django.utils import timezone

from config.accounts.models import User
from config.starting import example
from equipment import journal
from equipment.access import Role
from equipment.models import Asset
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from maintenance.plans.models import Plan
from reliability.assessments.storing import refresh
from reliability.calculators.bearings import PairRating
from reliability.studies.bearing import keep_pairs

USER = "demo"
_DATE_COLUMNS = ("date", "installed", "retired", "start", "end")


def prepare() -> None:
    """What a visitor has recorded since the first start is kept."""
    if not Asset.objects.exists():
        load_example(timezone.localdate())
    refresh()
    if not Plan.objects.exists():
        with journal.acting_as(USER):
            approve(make_plan())


def load_example(last_day: date) -> None:
    shift = last_day - example.LAST_RECORD

    def moved(row: example.Row) -> example.Row:
        days = {name: date.fromisoformat(row[name]) for name in _DATE_COLUMNS if name in row}
        return row | {name: (day + shift).isoformat() for name, day in days.items()}

    example.load({kind: map(moved, rows) for kind, rows in example.sheets("fleet").items()})
    keep_pairs(Asset.objects.get(code="COMP-BEARING"), PairRating.about.example)


@transaction.atomic
def new_password() -> str:
    """For the demo's administrator. Each start makes another, since none is stored."""
    user, _ = User.objects.update_or_create(
        username=USER, defaults={"role": Role.ADMIN, "is_active": True}
    )
    user.set_password(password := secrets.token_hex(6))
    user.save()
    return password
