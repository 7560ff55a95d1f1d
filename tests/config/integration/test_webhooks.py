import socket
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import standardwebhooks
from django.db import transaction
from django.utils import timezone

from config.integration import sending, webhooks
from config.integration.models import Attempt, Delivery, Webhook
from config.integration.tasks import deliver_webhooks, tidy_up
from equipment.phrases import Refusal
from tests import make


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.messages.append((body, dict(self.headers)))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings):
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.messages, server.status = [], 204
        server.url = f"http://127.0.0.1:{server.server_port}/hook"
        settings.WEBHOOK_HOSTS = [f"127.0.0.1:{server.server_port}"]
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def webhook(db, receiver):
    return webhooks.save(Webhook(url=receiver.url))


@pytest.fixture
def no_connections(monkeypatch):
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args: pytest.fail("tried to connect"))


def codes(receiver, webhook):
    """Of each message, once its signature has been checked."""
    verify = standardwebhooks.Webhook(webhook.secret).verify
    return [[c["code"] for c in verify(*m)["data"]["results"]] for m in receiver.messages]


def deliver_when_due():
    Delivery.objects.exclude(due=None).update(due=timezone.now())
    deliver_webhooks()


def test_changes_arrive_signed_and_once(receiver, webhook):
    make.asset("Фурма"), make.asset("B")
    deliver_webhooks(), deliver_webhooks()
    assert codes(receiver, webhook) == [["Фурма", "B"]]
    assert [str(attempt) for attempt in Attempt.objects.all()] == ["Answered 204."]


def test_the_manuals_receiver_reads_a_message(receiver, webhook):
    manual = (make.ROOT / "docs" / "integrators.md").read_text(encoding="utf-8")
    example = {}
    exec(manual.split("```python")[1].split("```")[0], example)
    make.asset("A")
    deliver_webhooks()
    changes = example["changes_in"](*receiver.messages[0], webhook.secret)
    assert changes == [("asset", "created", "A")]


def test_only_the_chosen_kinds_since_the_webhook_was_added_are_sent(db, receiver):
    make.part_type("before")
    webhook = webhooks.save(Webhook(url=receiver.url, kinds=["type"]))
    make.asset("A"), make.part_type("after")
    deliver_webhooks()
    assert codes(receiver, webhook) == [["after"]]


def test_a_write_that_is_rolled_back_is_never_sent(receiver, webhook):
    with transaction.atomic():
        make.asset("A")
        transaction.set_rollback(True)
    deliver_webhooks()
    assert receiver.messages == []


def test_a_failed_message_is_repeated_under_its_id_before_any_later_one(receiver, webhook):
    receiver.status = 500
    make.asset("A")
    deliver_webhooks()
    receiver.status = 200
    make.asset("B")
    deliver_webhooks()
    assert len(receiver.messages) == 1
    deliver_when_due()
    first, second, third = (headers["webhook-id"] for _, headers in receiver.messages)
    assert codes(receiver, webhook) == [["A"], ["A"], ["B"]]
    assert first == second != third


def test_retries_back_off_then_pause_and_resuming_loses_nothing(receiver, webhook):
    receiver.status, waits = 503, []
    make.asset("A")
    for _ in webhooks.RETRY_SECONDS:
        deliver_when_due()
        waits.append((Delivery.objects.get().due - Attempt.objects.latest("pk").at).seconds)
    deliver_when_due(), deliver_when_due()
    assert waits[:4] == [5, 30, 120, 600]
    assert (len(receiver.messages), Webhook.objects.get().active) == (11, False)
    receiver.status, receiver.messages = 200, []
    webhooks.save(webhook)
    deliver_webhooks()
    assert codes(receiver, webhook) == [["A"]]


def test_a_redirect_is_not_followed(receiver, webhook):
    receiver.status = 307
    make.asset("A")
    deliver_webhooks()
    assert (len(receiver.messages), Attempt.objects.get().delivered) == (1, False)


def test_a_silent_receiver_times_out(db, settings, monkeypatch):
    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.WEBHOOK_HOSTS = [host := f"127.0.0.1:{silent.getsockname()[1]}"]
        webhooks.save(Webhook(url=f"http://{host}/"))
        make.asset("A")
        deliver_webhooks()
    assert "timed out" in str(Attempt.objects.get())


@pytest.mark.parametrize(
    "address",
    [
        "http://localhost:{port}/", "http://127.0.0.1:{port}@localhost:{port}/",
        "http://name@127.0.0.1:{port}/", "ftp://127.0.0.1:{port}/", "127.0.0.1:{port}", "http://[",
    ],
)  # fmt: skip
def test_an_address_that_is_not_allowed_is_refused(db, receiver, no_connections, address):
    with pytest.raises(Refusal):
        webhooks.save(Webhook(url=address.format(port=receiver.server_port)))


def test_a_host_allowed_without_a_port_has_only_the_usual_one(db, receiver, settings):
    settings.WEBHOOK_HOSTS = ["127.0.0.1"]
    with pytest.raises(Refusal, match=f"127.0.0.1:{receiver.server_port} is not allowed"):
        webhooks.save(Webhook(url=receiver.url))


def test_no_host_is_allowed_by_default(settings):
    assert settings.WEBHOOK_HOSTS == []


def test_a_host_that_is_no_longer_allowed_gets_nothing(webhook, settings, no_connections):
    settings.WEBHOOK_HOSTS = []
    make.asset("A")
    deliver_webhooks()
    assert "is not allowed" in str(Attempt.objects.get())


def test_the_log_is_kept_for_a_month(webhook):
    make.asset("A")
    deliver_webhooks()
    for days, kept in [(29, 1), (31, 0)]:
        Attempt.objects.update(at=timezone.now() - timedelta(days=days))
        tidy_up()
        assert Delivery.objects.count() == kept


def test_an_administrator_adds_watches_and_deletes_a_webhook(signed_in, receiver):
    admin = signed_in("admin")
    page = admin.post("/webhooks/new/", {"url": receiver.url, "active": "on"})["Location"]
    receiver.status = 500
    make.asset("A")
    deliver_webhooks()
    assert "Failing" in admin.get("/webhooks/").text
    assert "Answered 500." in admin.get(page).text
    assert Webhook.objects.get().secret in admin.get(page).text
    assert signed_in("planner").get(page).status_code == 403
    admin.post(f"{page}delete/")
    assert not Webhook.objects.exists()


def test_the_form_says_how_to_allow_a_host(signed_in, receiver):
    url = f"http://localhost:{receiver.server_port}/"
    page = signed_in("admin").post("/webhooks/new/", {"url": url, "active": "on"})
    assert "Add it to RESURS_WEBHOOK_HOSTS" in page.text
