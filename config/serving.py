"""The HTTP server."""

import gc
import socket
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

_THREADS = 8


def create_server(host: str, port: int) -> Any:
    """Listening, but not yet answering. Raises `OSError` if the address cannot be had."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family, backlog=1024)
    settings.ALLOWED_HOSTS.append(bracketed(host))
    get_resolver().check()  # Imports every view now, and not in the first request.
    # So that no request waits for a search of all that for garbage.
    gc.freeze()
    proxy = {
        "trusted_proxy": settings.TRUSTED_PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    return waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=_THREADS,
        connection_limit=500,
        asyncore_use_poll=True,
        **proxy if settings.TRUSTED_PROXY else {},
    )


def bracketed(host: str) -> str:
    """As it stands in an address."""
    return f"[{host}]" if ":" in host else host
