"""The schema against standard tools, over HTTP."""

import importlib
import json
import subprocess
import sys
from datetime import timedelta

import pytest
import schemathesis
from django.core.management import call_command
from django.utils import timezone
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from config.accounts.models import issue_token
from equipment.models import Event
from maintenance.plans.approval import approve
from maintenance.plans.models import Plan
from tests import make

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def schema_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "schema.json"
    call_command("spectacular", "--fail-on-warn", format="openapi-json", file=path)
    return path


def test_schemathesis_finds_no_server_error_or_mismatch(live_server, schema_file, keys):
    headers = {"Authorization": f"Bearer {issue_token(make.user('admin'))}"}
    schema = schemathesis.openapi.from_path(schema_file)
    called = set()
    for operation in (result.ok() for result in schema.get_all_operations()):

        @settings(max_examples=2, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(operation.as_strategy())
        def fuzz(case):
            case.call_and_validate(base_url=live_server.url, headers=headers, checks=CHECKS)
            called.add(case.path)

        fuzz()
    assert called == set(json.loads(schema_file.read_bytes())["paths"])


@pytest.fixture
def generated(schema_file, tmp_path, monkeypatch):
    """generated("api.assets.assets_list") is a module of a newly generated client."""
    (tmp_path / "options.json").write_text('{"post_hooks": []}')
    subprocess.run(
        [
            *(sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning"),
            *("--path", schema_file, "--config", "options.json"),
            *("--meta", "none", "--output-path", "resurs_client"),
        ],
        cwd=tmp_path,
        check=True,
    )
    monkeypatch.syspath_prepend(tmp_path)
    return lambda name: importlib.import_module(f"resurs_client.{name}")


@pytest.mark.processes
def test_a_generated_client_completes_a_sync(live_server, generated):
    models, today, code = generated("models"), timezone.localdate(), "007/Ніж 1"
    client = generated("client").AuthenticatedClient(
        live_server.url, issue_token(make.user("integration")), raise_on_unexpected_status=True
    )

    def call(operation, *args, **kwargs):
        answer = generated(f"api.{operation}").sync_detailed(*args, client=client, **kwargs)
        assert answer.status_code < 300, answer.content
        return answer.parsed

    cursor = call("changes.changes_list", cursor="now").cursor
    strategy = models.TypeRequestStrategyType0.CALENDAR
    kind = models.TypeRequest("KNIFE", "Knife", strategy=strategy, life_unit="days", interval=30)
    call("types.types_create", body=kind)
    call("spares.spares_create", body=models.SpareRequest("KNIFE", quantity=2))
    knife = models.AssetRequest(code, "Knife", type_="KNIFE", installed=make.days_ago(28))
    call("assets.assets_create", body=[knife])
    call("assets.assets_create", body=models.AssetRequest(code, "Upper knife"))
    stored = call("assets.assets_retrieve", code)
    assert (stored.name, stored.type_) == ("Upper knife", "KNIFE")

    readings = [models.ReadingRequest(code, today, "wear", 0.4)]
    first = call("readings.readings_create", body=readings, idempotency_key="1")
    assert call("readings.readings_create", body=readings, idempotency_key="1") == first

    started = call("plans.plans_create", body=models.NewPlanRequest(horizon_days=20))
    assert call("operations.operations_retrieve", started.id).status == "done"
    approve(Plan.objects.get())
    (job,) = call("plans.plans_approved_retrieve").jobs
    assert (job.asset, job.date) == (code, today + timedelta(days=2))
    (spare,) = call("spares.spares_list").results
    assert sum(month.planned for month in spare.demand) == 1

    (order,) = call("work_orders.work_orders_list").results
    assert len(order.number) <= 20
    report = models.CompletionRequest(hours=2)
    call("work_orders.work_orders_complete_create", order.number, body=report)
    assert list(Event.objects.values_list("kind", "hours")) == [("replacement", 2)]

    changes = call("changes.changes_list", cursor=cursor).results
    latest = {change.kind: change.record for change in changes}
    assert {"type", "asset", "reading", "event", "assessment", "plan"} < set(latest)
    assert (latest["work-order"]["status"], latest["spare"]["quantity"]) == ("done", 1)
    client.get_httpx_client().close()
