"""ETag and If-Match. A record's tag is the hash of what the API shows of it."""

import hashlib
import json
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from equipment.api.problems import Outdated


def tagged(data: Any, status: int = 200) -> Response:
    return Response(data, status, headers={"ETag": _tag(data)})


def check_match(request: Request, data: Any) -> None:
    """`data` shows the record as it is, or is None if there is none. Lock the record first."""
    if "If-Match" not in request.headers:
        return
    # A proxy that compresses answers marks their tags as weak.
    wanted = {tag.strip().removeprefix("W/") for tag in request.headers["If-Match"].split(",")}
    if data is None or not wanted & {"*", _tag(data)}:
        raise Outdated(_("The record has changed since you read it. Read it again."))


def _tag(data: Any) -> str:
    text = json.dumps(data, sort_keys=True, default=str)
    return f'"{hashlib.sha256(text.encode()).hexdigest()[:32]}"'
