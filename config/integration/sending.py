"""Posts one signed message, only to a host that RESURS_WEBHOOK_HOSTS allows."""

import standardwebhooks
import urllib3
from django.conf import settings
from django.utils import timezone
from urllib3.exceptions import HTTPError, LocationParseError

from equipment.phrases import Phrase, Refusal

TIMEOUT_SECONDS = 10

_PORTS = {"http": 80, "https": 443}


def check_address(address: str) -> None:
    # Read by the parser that will connect, so that the two cannot see different hosts.
    try:
        url = urllib3.util.parse_url(address)
    except LocationParseError:
        url = urllib3.util.Url()
    if url.scheme not in _PORTS or not url.host or url.auth or not address.isprintable():
        raise Refusal(
            "Give an address that starts with https:// or http://, with no name or password in it."
        ).at("url")
    usual = _PORTS[url.scheme]
    spellings = [f"{url.host}:{usual}", url.host] if url.port in (None, usual) else [url.netloc]
    if not {host.strip().lower() for host in settings.WEBHOOK_HOSTS} & set(spellings):
        raise Refusal(
            "{host} is not allowed. Add it to RESURS_WEBHOOK_HOSTS on the server and restart it.",
            host=spellings[-1],
        ).at("url")


def post(address: str, secret: str, message_id: str, body: str) -> tuple[bool, Phrase]:
    """Whether the receiver took the message, and what happened."""
    try:
        check_address(address)
    except Refusal as refusal:
        return False, refusal.phrase
    now = timezone.now()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Resurs",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(secret).sign(message_id, now, body),
    }
    try:
        with urllib3.PoolManager(retries=False, timeout=TIMEOUT_SECONDS) as pool:
            answer = pool.request(
                "POST",
                address,
                body=body.encode(),
                headers=headers,
                redirect=False,
                preload_content=False,
            )
            answer.close()
    except HTTPError as error:
        return False, Phrase("No answer: {cause}", cause=str(error)[:300])
    if 300 <= answer.status < 400:
        return False, Phrase(
            "Redirected with {status}. Give the final address.", status=answer.status
        )
    return 200 <= answer.status < 300, Phrase("Answered {status}.", status=answer.status)
