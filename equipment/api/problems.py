"""Every error as RFC 9457 problem details that name the row and the field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from django.core import exceptions as django
from django.http import Http404, JsonResponse
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers

from equipment.phrases import Refusal

MEDIA_TYPE = "application/problem+json"
INVALID = (Refusal, django.ValidationError, exceptions.ValidationError)
"""What bad input raises, in a serializer or in the function that saves."""


@dataclass(frozen=True)
class Fault:
    path: tuple[str | int, ...]
    """Leads to the value at fault. In a batch it starts with the row's index."""
    detail: str

    @property
    def row(self) -> int | None:
        return self.path[0] + 1 if self.path and isinstance(self.path[0], int) else None

    @property
    def field(self) -> str:
        return ".".join(map(str, self.path[1:] if self.row else self.path))

    def as_json(self) -> dict[str, Any]:
        steps = [quote(str(step).replace("~", "~0").replace("/", "~1")) for step in self.path]
        pointer = "/".join(["#", *steps])
        return {"row": self.row, "field": self.field, "pointer": pointer, "detail": self.detail}

    def __str__(self) -> str:
        row = _("Row {number}").format(number=self.row) if self.row else ""
        place = ", ".join(filter(None, (row, self.field)))
        return f"{place}: {self.detail}" if place else self.detail


class Faults(exceptions.APIException):
    status_code = 400

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__(" ".join(map(str, faults[:5])))
        self.faults = faults


class Conflict(exceptions.APIException):
    """The request is well formed, but the record's state does not allow it."""

    status_code = 409


class Outdated(exceptions.APIException):
    status_code = 412


class TooLarge(exceptions.APIException):
    status_code = 413


def faults_of(error: Exception, *path: str | int) -> list[Fault]:
    """What one of `INVALID` found, placed under `path`."""
    if isinstance(error, Refusal):
        return list(_flatten({error.field: error.phrase}, path))
    if isinstance(error, exceptions.ValidationError):
        return list(_flatten(error.detail, path))
    return list(_flatten(serializers.as_serializer_error(error), path))


def problem(status: int, detail: str, faults: Sequence[Fault] = ()) -> JsonResponse:
    body = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
        "errors": [fault.as_json() for fault in faults],
    }
    return JsonResponse(body, status=status, content_type=MEDIA_TYPE)


def as_problem(error: Exception, context: dict[str, Any]) -> JsonResponse | None:
    if isinstance(error, INVALID):
        error = Faults(faults_of(error))
    elif isinstance(error, Http404):
        error = exceptions.NotFound(_("There is no such record."))
    elif isinstance(error, django.PermissionDenied):
        error = exceptions.PermissionDenied(*error.args)
    if not isinstance(error, exceptions.APIException):
        return None
    response = problem(error.status_code, str(error.detail), getattr(error, "faults", ()))
    for header, name in (("Retry-After", "wait"), ("WWW-Authenticate", "auth_header")):
        if value := getattr(error, name, None):
            response[header] = value
    return response


def _flatten(detail: Any, path: tuple[str | int, ...]) -> Iterator[Fault]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            whole = name in ("", "non_field_errors", "__all__")
            yield from _flatten(inner, path if whole else (*path, name))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, (*path, index) if isinstance(inner, dict) else path)
    else:
        yield Fault(path, str(detail))
