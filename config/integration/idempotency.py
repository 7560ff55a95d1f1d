"""Idempotency-Key for every route that writes: a repeat gets the first answer again."""

import hashlib
import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException, ParseError, Throttled
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from config.accounts.authentication import BearerAuthentication
from config.accounts.models import Token
from config.integration.models import Receipt
from config.integration.throttling import spend
from equipment import locks
from equipment.access import Ability
from equipment.api.parsing import check_size
from equipment.api.problems import as_problem

KEPT = timedelta(days=30)

_KEPT_HEADERS = ("Content-Type", "ETag", "Location")


class KeyReused(APIException):
    status_code = 422


class Idempotency(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponse], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        if "Idempotency-Key" not in request.headers or not _writes(request, view):
            return None
        try:
            found = BearerAuthentication().authenticate(Request(request))
            return found and _once(request, found[1], lambda: view(request, *args, **kwargs))
        except APIException as error:
            if error.status_code == 401:
                return None  # The view refuses it, with the header that a 401 needs.
            return as_problem(error, {})


def forget_old_keys() -> None:
    Receipt.objects.filter(created__lt=timezone.now() - KEPT).delete()


def _writes(request: HttpRequest, view: Any) -> bool:
    if request.method in SAFE_METHODS or not hasattr(view, "cls"):
        return False
    # What a viewer may post stores nothing, and must not hold the database while it computes.
    ability = view.initkwargs.get("write_ability", getattr(view.cls, "write_ability", None))
    return ability != Ability.VIEW


def _once(request: HttpRequest, token: Token, answer: Callable[[], HttpResponse]) -> HttpResponse:
    key = request.headers["Idempotency-Key"]
    if not 0 < len(key) <= Receipt.KEY_LENGTH or not key.isprintable():
        message = _("An Idempotency-Key has from 1 to {count} printable characters.")
        raise ParseError(message.format(count=Receipt.KEY_LENGTH))
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        locks.serialise(f"key {token.user_id} {key}")
        if receipt := Receipt.objects.filter(user=token.user, key=key).first():
            return _replay(receipt, token, fingerprint)
        response = answer()
        if isinstance(response, Response):
            response.render()
        if response.status_code >= 400:
            # The key stays free for the corrected request.
            transaction.set_rollback(True)
            return response
        Receipt.objects.create(
            user=token.user,
            key=key,
            fingerprint=fingerprint,
            status=response.status_code,
            headers={name: response[name] for name in _KEPT_HEADERS if name in response},
            body=zlib.compress(response.content),
        )
    return response


def _replay(receipt: Receipt, token: Token, fingerprint: str) -> HttpResponse:
    if wait := spend(token.hash):
        raise Throttled(wait)
    if receipt.fingerprint != fingerprint:
        raise KeyReused(_("This Idempotency-Key was used for another request. Give a new one."))
    headers = receipt.headers | {"Idempotent-Replayed": "true"}
    return HttpResponse(zlib.decompress(receipt.body), status=receipt.status, headers=headers)


def _fingerprint(request: HttpRequest) -> str:
    """The same for bodies that differ only in spaces and in the order of their fields."""
    check_size(int(request.headers.get("Content-Length") or 0))
    body = request.body
    with suppress(ValueError, RecursionError):
        body = json.dumps(json.loads(body), sort_keys=True).encode()
    call = f"{request.method} {request.get_full_path()}\n".encode()
    return hashlib.sha256(call + body).hexdigest()
