"""Every choice that a site makes is a RESURS_* environment variable; see docs/operators.md."""

import os
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from zoneinfo import ZoneInfo

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext_lazy

from config import api_settings, folders

django_stubs_ext.monkeypatch()
env = environ.Env()


def _text(name: str, default: str = "") -> str:
    """A variable that is set but empty counts as not set."""
    return os.environ.get(name, "").strip() or default


_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and catalogues inside this package.
_RESOURCES = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = folders.data_dir()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
DEMO = env.bool("RESURS_DEMO", default=False)
CURRENCY = _text("RESURS_CURRENCY", "UAH")

SECRET_KEY = _text("RESURS_SECRET_KEY") or folders.secret_key(DATA_DIR)
DEBUG = False
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += _text("RESURS_ALLOWED_HOSTS").replace(",", " ").split()

INSTALLED_APPS = [
    "config",
    "maintenance",
    "reliability",
    "equipment",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "bootstrap",
    "fontawesome",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "config.monitoring.middleware.measure",
    "csp.middleware.CSPMiddleware",
    *api_settings.MIDDLEWARE,
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "config.accounts.language.users_language",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "equipment.web.middleware.journal_actor",
    "equipment.web.middleware.whole_page_sign_in",
    "axes.middleware.AxesMiddleware",
]

DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # An inspection round, or a calculator with many rows.

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_RESOURCES / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.navigation.site",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "equipment.templatetags.resurs",
            ],
        },
    }
]
FORM_RENDERER = "equipment.web.forms.Renderer"
FILTERS_EMPTY_CHOICE_LABEL = gettext_lazy("All")
DJANGO_TABLES2_TEMPLATE = "widgets/table.html"

if _database_url := _text("RESURS_DATABASE_URL"):
    DATABASES = {"default": env.db_url_config(_database_url)}
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "resurs.sqlite3"}
    }
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # PostgreSQL overrates the walks of the tree, and spends a second compiling a 10 ms query.
    _options = DATABASES["default"].setdefault("OPTIONS", {})
    _options["options"] = f"-c jit=off {_options.get('options', '')}"
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASE_UPGRADE = "config.database.upgrade"

AUTH_USER_MODEL = "config.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# By name and address together: a shop shares one address, and a stranger must not lock a name out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"

if OIDC_RP_CLIENT_ID := _text("RESURS_OIDC_CLIENT_ID"):
    if not find_spec("mozilla_django_oidc"):
        raise ImproperlyConfigured("RESURS_OIDC_CLIENT_ID needs Resurs installed with [oidc].")
    AUTHENTICATION_BACKENDS.append("config.accounts.oidc.Backend")
    OIDC_RP_CLIENT_SECRET = env.str("RESURS_OIDC_CLIENT_SECRET")
    OIDC_OP_AUTHORIZATION_ENDPOINT = env.str("RESURS_OIDC_AUTHORIZATION_URL")
    OIDC_OP_TOKEN_ENDPOINT = env.str("RESURS_OIDC_TOKEN_URL")
    OIDC_OP_USER_ENDPOINT = env.str("RESURS_OIDC_USERINFO_URL")
    OIDC_OP_JWKS_ENDPOINT = env.str("RESURS_OIDC_JWKS_URL")
    OIDC_RP_SIGN_ALGO = "RS256"
    OIDC_RP_SCOPES = "openid profile email"
    OIDC_USE_PKCE = True
    OIDC_TIMEOUT = 10
    LOGIN_REDIRECT_URL_FAILURE = "/accounts/login/"

# A proxy ends TLS. The server believes the X-Forwarded-For and -Proto of that address alone.
HTTPS = env.bool("RESURS_HTTPS", default=False)
TRUSTED_PROXY = _text("RESURS_TRUSTED_PROXY", "127.0.0.1" if HTTPS else "")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_REDIRECT_EXEMPT = [r"^health/", r"^metrics/?$"]

# Plotly styles its charts inline. Scripts come from our own files alone.
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:", "blob:"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

LANGUAGE_CODE = _text("RESURS_LANGUAGE", "en")
LANGUAGES = [("en", "English"), ("uk", "Українська")]
LOCALE_PATHS = [_RESOURCES / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = _text("RESURS_TIME_ZONE", "UTC")
try:
    ZoneInfo(TIME_ZONE)
except (KeyError, ValueError, OSError):
    raise ImproperlyConfigured(
        f"RESURS_TIME_ZONE: “{TIME_ZONE}” is not a time zone. Write it as Europe/Kyiv."
    ) from None

STATIC_URL = "/static/"
_plotly = find_spec("plotly")
assert _plotly
assert _plotly.origin
STATICFILES_DIRS = [_RESOURCES / "static", ("plotly", Path(_plotly.origin).parent / "package_data")]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 3600
MEDIA_ROOT = DATA_DIR / "uploads"

REST_FRAMEWORK = api_settings.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api_settings.SPECTACULAR_SETTINGS
# Requests a minute for each token; 0 lifts the limit.
API_RATE = int(_text("RESURS_API_RATE") or 12_000)
WEBHOOK_HOSTS = env.list("RESURS_WEBHOOK_HOSTS", default=[])

SITE_URL = _text("RESURS_SITE_URL").rstrip("/")
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
EMAIL_URL = _text("RESURS_EMAIL_URL")
if EMAIL_URL:
    globals().update(env.email_url_config(EMAIL_URL))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = _text("RESURS_EMAIL_FROM", "resurs@localhost")

BROKER_URL = _text("RESURS_BROKER_URL")
CELERY_BROKER_URL = BROKER_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 1, "socket_timeout": 2, "max_retries": 0}
    if BROKER_URL
    else {"polling_interval": 0.02}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_IMPORTS = [
    "equipment.tasks",
    "equipment.imports.tasks",
    "reliability.assessments.tasks",
    "reliability.learning.tasks",
    "maintenance.exports.tasks",
    "maintenance.orders.tasks",
    "maintenance.plans.tasks",
    "maintenance.savings.tasks",
    "maintenance.dashboards.tasks",
    "config.integration.tasks",
    "config.monitoring.tasks",
]

_LOG_FIELDS = "%(asctime)s %(levelname)s %(name)s %(message)s"
_JSON_LOGS = _text("RESURS_LOG_FORMAT") == "json"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {"format": _LOG_FIELDS}
        | ({"class": "pythonjsonlogger.json.JsonFormatter"} if _JSON_LOGS else {})
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": _text("RESURS_LOG_LEVEL", "WARNING").upper()},
    "loggers": {
        "resurs.requests": {"level": "INFO" if _JSON_LOGS else "NOTSET"},
        "waitress.queue": {"level": "ERROR"},
    },
}
