"""Whether each thing that the site depends on answers."""

import time
from pathlib import Path

from django.conf import settings
from django.db import Error
from kombu.exceptions import OperationalError

from config.celery import app
from equipment.models import Asset

HEARTBEAT_SECONDS = 10
_SILENT_AFTER = 12 * HEARTBEAT_SECONDS


def heartbeat_file() -> Path:
    return settings.DATA_DIR / "heartbeat"


def seconds_since_heartbeat() -> float:
    try:
        return time.time() - heartbeat_file().stat().st_mtime
    except FileNotFoundError:
        return float("inf")


def checks() -> dict[str, bool]:
    return {
        "database": database_answers(),
        "broker": _broker_answers(),
        "worker": seconds_since_heartbeat() < _SILENT_AFTER,
    }


def database_answers() -> bool:
    try:
        Asset.objects.exists()
    except Error:
        return False
    return True


def _broker_answers() -> bool:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError:
        return False
    return True
