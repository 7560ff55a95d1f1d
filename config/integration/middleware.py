"""What holds for every address under /api/, whether or not a route answers it."""

from http import HTTPStatus
from urllib.parse import unquote

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from equipment.api.problems import MEDIA_TYPE, problem
from equipment.web.middleware import Handler


def api_conventions(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path_info.startswith("/api/"):
            return get_response(request)
        if "\0" in request.path_info + unquote(request.META.get("QUERY_STRING", "")):
            return problem(400, _("An address cannot hold a NUL character."))
        if not request.path_info.endswith("/"):
            # Most clients follow a redirect with a GET, and would take its 200 for a write done.
            request.path_info += "/"
            request.path += "/"
        response = get_response(request)
        if response.status_code < 400 or response.get("Content-Type") == MEDIA_TYPE:
            return response
        return _restated(response)

    return middleware


def _restated(response: HttpResponse) -> HttpResponse:
    details = {
        400: _("The request is malformed, or its host is not in RESURS_ALLOWED_HOSTS."),
        404: _("There is no such route. See {address}.").format(address=reverse("api:docs")),
        500: _("An unexpected error stopped the work. The server's log has the details."),
    }
    status = response.status_code
    response.content = problem(status, details.get(status, HTTPStatus(status).description)).content
    response["Content-Type"] = MEDIA_TYPE
    response["Content-Length"] = len(response.content)
    return response
