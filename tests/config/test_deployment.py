"""The commands and settings of docker-compose.yml, run as plain processes."""

import json

import httpx
import pytest
import yaml

from tests import make
from tests.sites import wait_for

SERVICES = yaml.safe_load((make.ROOT / "docker-compose.yml").read_text())["services"]


def test_every_service_has_a_health_check_and_no_default_password():
    assert all("healthcheck" in service for service in SERVICES.values())
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith(
        "${POSTGRES_PASSWORD:?"
    )


@pytest.mark.processes
def test_a_part_is_assessed_through_redis_by_a_separate_worker(site, redis):
    site.env |= {"RESURS_BROKER_URL": redis.url, "RESURS_HTTPS": "yes", "RESURS_LOG_FORMAT": "json"}
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING").stdout
    server = site.serve()
    api = site.api()
    assert api.get("assets/").headers["Location"].startswith("https://")

    api.headers["X-Forwarded-Proto"] = "https"
    part = {"code": "P", "name": "P", "life_unit": "days", "interval": 100}
    assert api.post("assets/", json=part | {"installed": str(make.days_ago(40))}).status_code == 201
    assert api.get("assessments/").json()["results"] == []

    for name in ("worker", "beat"):
        site.start(*SERVICES[name]["command"][1:])
    [result] = wait_for(lambda: api.get("assessments/").json()["results"])
    assert result["remaining"] == 60
    wait_for(lambda: httpx.get(f"{site.url}/health/").json()["status"] == "ok")
    lines = [json.loads(line) for line in server.log.read_text().splitlines() if line[:1] == "{"]
    assert ("POST", 201) in [(line.get("method"), line.get("status")) for line in lines]
