"""People and systems that use a running site."""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import httpx
from django.test import Client
from django.utils import timezone

from config.accounts.models import issue_token
from equipment.models import Asset
from tests import make

NOTE = "From the crowd"
_PAUSE_SECONDS = (0, 4)
_MOST_REQUESTS = 500
_CSRF = "x" * 32


def visitor(url, name):
    """An administrator who is signed in to the pages, and has a token for the API."""
    user, browser = make.user("admin", name), Client()
    browser.force_login(user)
    return httpx.Client(
        base_url=url,
        cookies={"sessionid": browser.cookies["sessionid"].value, "csrftoken": _CSRF},
        headers={"Authorization": f"Bearer {issue_token(user)}", "X-CSRFToken": _CSRF},
        timeout=300,
        trust_env=False,
    )


def seconds_to_get(client, address):
    start = time.perf_counter()
    client.get(address).raise_for_status()
    return time.perf_counter() - start


def post_wear(client, code, **more):
    reading = {"asset": code, "date": str(timezone.localdate()), "quantity": "wear", "value": 1}
    return client.post("/api/v1/readings/", json=reading | more)


class Crowd:
    """Inside `with`, each user pauses, then opens a page or, one time in four, writes a record."""

    def __init__(self, url, size, addresses):
        self.clients = [visitor(url, f"user-{number}") for number in range(size)]
        self.addresses, self.over, self.answers = addresses, Event(), []
        self.parts = list(Asset.objects.filter(name="Liner").values_list("pk", "code"))

    def __enter__(self):
        self.pool = ThreadPoolExecutor(len(self.clients))
        self.users = [self.pool.submit(self._use, number) for number in range(len(self.clients))]
        return self

    def __exit__(self, *error):
        self.over.set()
        for user in self.users:
            user.result()
        self.pool.shutdown()

    def count(self):
        """Of pages read, records written and errors."""
        return Counter(outcome for outcome, _seconds in self.answers)

    def _use(self, number):
        draw = random.Random(number)
        for _ in range(_MOST_REQUESTS):
            if self.over.wait(draw.uniform(*_PAUSE_SECONDS)):
                return
            start = time.perf_counter()
            try:
                outcome = self._act(self.clients[number], draw)
            except httpx.TransportError:
                outcome = "error"
            self.answers.append((outcome, time.perf_counter() - start))

    def _act(self, client, draw):
        pk, code = draw.choice(self.parts)
        match draw.randrange(8):
            case 0:
                answer = post_wear(client, code, note=NOTE, value=round(draw.random(), 6))
                return "written" if answer.status_code == 201 else "error"
            case 1:
                event = {"date": timezone.localdate(), "kind": "inspection", "note": NOTE}
                answer = client.post(f"/assets/{pk}/event/", data=event)
                return "written" if answer.status_code == 302 else "error"
        return "read" if client.get(draw.choice(self.addresses)).is_success else "error"
