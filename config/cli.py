"""The `resurs` command."""

import gc
import os
import sqlite3
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import DatabaseError, IntegrityError

from config import folders
from equipment import faults

_APPS = ("config", "equipment", "reliability", "maintenance")


def set_up() -> None:
    # At the default of 700, a large load or plan is searched for garbage again and again.
    gc.set_threshold(50_000)
    # The matrices are small. More threads only spin, and make last digits depend on the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def main() -> None:
    arguments = sys.argv[1:]
    if arguments[:1] == ["serve"] and "--demo" in arguments:
        _keep_demo_apart()
    try:
        set_up()
        if arguments in ([], ["help"], ["--help"], ["-h"]):
            print(_usage())
        else:
            execute_from_command_line(["resurs", *arguments])
    except BrokenPipeError:
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    except IntegrityError:
        raise
    except (DatabaseError, sqlite3.DatabaseError, ImproperlyConfigured, OSError) as error:
        sys.exit(_explain(error))


def _explain(error: Exception) -> str:
    if faults.disk_is_full(error):
        return f"{faults.DISK_FULL.template} ({error})"
    if isinstance(error, ImproperlyConfigured | OSError):
        return f"Error: {error}"
    return f"Cannot use the database {settings.DATABASES['default']['NAME']}: {error}"


def _keep_demo_apart() -> None:
    """The example never touches a real site's database, broker or mail."""
    os.environ["RESURS_DATA_DIR"] = str(folders.data_dir() / "demo")
    os.environ["RESURS_DEMO"] = "1"
    for name in ("RESURS_DATABASE_URL", "RESURS_BROKER_URL", "RESURS_EMAIL_URL", "RESURS_HTTPS"):
        os.environ.pop(name, None)


def _usage() -> str:
    lines = ["usage: resurs COMMAND [--help]", ""]
    for name, app in sorted(get_commands().items()):
        if app in _APPS and name != "makemessages":
            lines.append(f"  {name:<12}{load_command_class(app, name).help}")
    return "\n".join(lines)
