import sys

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from config.accounts.models import find_token
from config.monitoring import health
from config.monitoring.metrics import registry
from equipment import faults
from equipment.api.problems import problem
from equipment.phrases import Phrase

_DATABASE_AWAY = Phrase("The database is busy or cannot be reached. Try again in a minute.")


@login_not_required
@never_cache
def readiness(request: HttpRequest) -> HttpResponse:
    """Ready while the database answers: without a broker or a worker, writes are still kept."""
    checks = health.checks()
    status = "ok" if all(checks.values()) else "degraded" if checks["database"] else "down"
    body = {"status": status, "ready": checks["database"], "checks": checks}
    return JsonResponse(body, status=200 if checks["database"] else 503)


@login_not_required
@never_cache
def liveness(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})


@login_not_required
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    token = find_token(request.headers.get("Authorization", "").removeprefix("Bearer "))
    if not (request.user.is_authenticated or (token and token.is_live)):
        return HttpResponse(
            "Give an API token.\n", "text/plain", 401, headers={"WWW-Authenticate": "Bearer"}
        )
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`. Names the faults that pass, so that the sender tries again."""
    if faults.disk_is_full(sys.exception()):
        status, cause = 507, faults.DISK_FULL
    elif faults.database_is_away(sys.exception()):
        status, cause = 503, _DATABASE_AWAY
    else:
        return defaults.server_error(request)
    if request.path_info.startswith("/api/"):
        return problem(status, str(cause))
    return HttpResponse(render_to_string("monitoring/fault.html", {"cause": cause}), status=status)
