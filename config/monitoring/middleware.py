import logging
import time

from django.http import HttpRequest, HttpResponse

from config.monitoring.metrics import request_seconds
from equipment.web.middleware import Handler

logger = logging.getLogger("resurs.requests")


def measure(get_response: Handler) -> Handler:
    """Counts and logs each request by its route, since an address can hold a secret."""

    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        seconds, status = time.perf_counter() - start, response.status_code
        route = request.resolver_match.view_name if request.resolver_match else "none"
        request_seconds.labels(route, f"{status // 100}xx").observe(seconds)
        facts = {"method": request.method, "route": route, "status": status, "seconds": seconds}
        logger.info("%(method)s %(route)s %(status)s %(seconds).3f", facts, extra=facts)
        return response

    return middleware
