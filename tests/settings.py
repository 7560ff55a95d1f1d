"""Tests keep their own data folder, and use PostgreSQL if RESURS_TEST_DATABASE_URL names it."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("RESURS_")]:
    if not name.startswith(("RESURS_TEST_", "RESURS_REFERENCE_")):
        del os.environ[name]
os.environ["RESURS_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="resurs-tests-")
os.environ["RESURS_DATABASE_URL"] = os.environ.get("RESURS_TEST_DATABASE_URL", "")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402
from tests.catalogues import compile_catalogues  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as on a real site, so that threads wait for each other's locks.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_resurs_{os.getpid()}"}

LOCALE_PATHS = [compile_catalogues(DATA_DIR / "locale")]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
