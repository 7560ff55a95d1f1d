"""Forms that are saved once, however often a double tap, a retry or the outbox sends them.

A template puts `{% once %}` inside the form. With `data-outbox`, static/resurs/outbox.js sends it.
"""

import hashlib
import json
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from equipment import locks
from equipment.access import Ability, requires
from equipment.recording.models import Submission
from equipment.web.forms import errors_onto

_WAITED = "X-Outbox-Waited"


def once_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[], str],
    *,
    done: Any = "",
    template: str = "recording/form.html",
    **context: Any,
) -> HttpResponse:
    """As `form_page`, but a repeat gets the first answer, even if it would be refused by now."""
    address = ""
    if form.is_bound:
        valid, digest = form.is_valid(), _digest(request)
        with errors_onto(form):
            locks.serialise(digest)
            if earlier := Submission.objects.filter(digest=digest).first():
                address = earlier.address
            elif valid:
                address = save()
                if "once" in request.POST:
                    Submission.objects.create(digest=digest, address=address)
    if not address:
        return render(request, template, {"form": form, **context})
    if "X-Outbox-Unattended" not in request.headers:
        messages.success(request, done or _("Saved."))
    return JsonResponse({"next": address}) if _WAITED in request.headers else redirect(address)


def typed_at(request: HttpRequest) -> datetime:
    """When the user pressed the button. A phone's clock is trusted only for how long ago it was."""
    waited = request.headers.get(_WAITED, "")[:8]
    return timezone.localtime(
        timezone.now() - timedelta(seconds=int(waited) if waited.isdecimal() else 0)
    )


@never_cache
@requires(Ability.RECORD)
def session(request: HttpRequest) -> JsonResponse:
    """What the outbox needs before it sends: the token in an old page may have expired."""
    return JsonResponse({"user": str(request.user.pk), "token": get_token(request)})


def _digest(request: HttpRequest) -> str:
    # The content counts too: a page that the Back button restored has a used key and new values.
    typed = sorted(item for item in request.POST.lists() if item[0] != "csrfmiddlewaretoken")
    files = [(file.name, file.size) for _name, files in request.FILES.lists() for file in files]
    return hashlib.sha256(json.dumps([request.path, typed, files]).encode()).hexdigest()
