"""Records for tests, written as the product writes them. Dates may be ISO text."""

from datetime import date, timedelta
from pathlib import Path

from django.utils import timezone

from config.accounts.models import User
from equipment import records
from equipment.models import Asset, Event, PartType, Reading, Stop

ROOT = Path(__file__).parent.parent
PLANT_FILES = sorted((ROOT / "config" / "starting" / "plant").glob("*.csv"))
PLANT_DAY = date(2026, 12, 14)
PASSWORD = "a password for tests"


day = date.fromisoformat


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


def user(role="planner", name=None):
    found = User.objects.filter(username=name or role).first()
    return found or User.objects.create_user(name or role, password=PASSWORD, role=role)


def part_type(code="type", **values):
    return records.save_type(PartType(code=code, **{"name": code} | values))


def asset(code="A", **values):
    return records.save_asset(Asset(code=code, **{"name": code} | values))


def reading(asset, day, quantity, value, **values):
    return records.save_reading(
        Reading(asset=asset, date=day, quantity=quantity, value=value, **values)
    )


def event(asset, day, kind, **values):
    return records.save_event(Event(asset=asset, date=day, kind=kind, **values))


def stop(asset, start, end, kind="planned", renews=None, **values):
    return records.save_stop(Stop(asset=asset, start=start, end=end, kind=kind, **values), renews)
