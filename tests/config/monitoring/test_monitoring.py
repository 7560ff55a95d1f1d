from django.db import OperationalError
from prometheus_client.parser import text_string_to_metric_families

from config.monitoring import health, tasks
from equipment.models import Asset
from tests import make


def test_health_needs_no_sign_in_and_notices_a_silent_worker(db, client):
    health.heartbeat_file().unlink(missing_ok=True)
    silent = client.get("/health/")
    tasks.heartbeat()
    assert (silent.status_code, silent.json()["status"]) == (200, "degraded")
    assert client.get("/health/").json()["status"] == "ok"


def test_without_its_database_the_site_is_alive_but_not_ready(db, client, monkeypatch):
    def fail():
        raise OperationalError

    monkeypatch.setattr(Asset.objects, "exists", fail)
    assert [client.get(url).status_code for url in ("/health/", "/health/live/")] == [503, 200]


def test_metrics_take_a_token_and_count_what_waits(api, client):
    make.asset()
    assert client.get("/metrics").status_code == 401
    families = text_string_to_metric_families(api("viewer").get("/metrics").text)
    samples = {family.name: family.samples for family in families}
    assert samples["resurs_stale_assets"][0].value == 1
    assert {"route": "metrics", "status": "4xx"} in [
        s.labels for s in samples["resurs_request_seconds"]
    ]
