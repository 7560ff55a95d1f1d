from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django_htmx.http import HttpResponseClientRefresh

from equipment import journal

Handler = Callable[[HttpRequest], HttpResponse]


def journal_actor(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        # Asked late, because the API learns its user inside the view.
        with journal.acting_as(lambda: request.user.get_username()):
            return get_response(request)

    return middleware


def whole_page_sign_in(get_response: Handler) -> Handler:
    """When a session ends, a panel that refreshes itself must not fill with the sign-in form."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        to_sign_in = response.get("Location", "").startswith(reverse("login"))
        if to_sign_in and request.headers.get("HX-Request"):
            return HttpResponseClientRefresh()
        return response

    return middleware
