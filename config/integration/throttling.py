"""Each token's rate limit. It is counted in memory, so a read writes nothing."""

import threading
from time import monotonic
from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

_MINUTE = 60

_lock = threading.Lock()
_rested: dict[str, float] = {}
"""For each token's hash, when its allowance will be whole again."""


class TokenRate(BaseThrottle):
    """A minute's requests may come at once, and the allowance comes back evenly."""

    def allow_request(self, request: Request, view: Any) -> bool:
        token = getattr(request.auth, "hash", None)
        self._wait = spend(token) if token else 0.0
        return not self._wait

    def wait(self) -> float:
        return self._wait


def spend(token: str) -> float:
    """Counts one request and returns 0, or returns the seconds until one is allowed."""
    if not settings.API_RATE:
        return 0.0
    cost = _MINUTE / settings.API_RATE
    with _lock:
        now = monotonic()
        owed = max(_rested.get(token, now) - now, 0.0)
        wait = max(owed + cost - _MINUTE, 0.0)
        if not wait:
            _rested[token] = now + owed + cost
    return wait
