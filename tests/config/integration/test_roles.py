"""Every route of the API, for every role and for no token."""

import pytest
from django.db import transaction
from django.urls import get_resolver, reverse
from rest_framework.test import APIClient

from reliability.calculators.registry import CALCULATORS

APPROVERS = {"planner", "admin"}
EDITORS = {*APPROVERS, "integration"}
RECORDERS = {*EDITORS, "mechanic"}
EVERYONE = {*RECORDERS, "viewer"}

READ = {"GET": EVERYONE}


def records(name, writers):
    return {
        f"{name}-list": READ | {"POST": writers},
        f"{name}-detail": READ | dict.fromkeys(["PUT", "PATCH", "DELETE"], writers),
    }


ALLOWED = {
    **records("type", EDITORS),
    **records("asset", EDITORS),
    **records("reading", RECORDERS),
    **records("event", RECORDERS),
    **records("stop", EDITORS),
    **records("spare", EDITORS),
    "assessment-list": READ,
    "assessment-detail": READ,
    "fit": READ | dict.fromkeys(["PUT", "DELETE"], APPROVERS),
    "plan-list": READ | {"POST": EDITORS},
    "plan-detail": READ | {"DELETE": EDITORS},
    "plan-approve": {"POST": APPROVERS},
    "plan-approved": READ,
    "plan-jobs": READ,
    "work-order-list": READ | {"POST": EDITORS},
    "work-order-detail": READ | {"PATCH": EDITORS},
    "work-order-assign": {"POST": EDITORS},
    "work-order-cancel": {"POST": EDITORS},
    "work-order-defer": {"POST": EDITORS},
    "work-order-complete": {"POST": RECORDERS},
    "work-order-reopen": {"POST": RECORDERS},
    "calculators": READ,
    **{f"calculator-{name}": READ | {"POST": EVERYONE} for name in CALCULATORS},
    "operation": READ,
    "changes": READ,
    "schema": READ,
}


def api_routes():
    features = get_resolver().namespace_dict["api"][1].url_patterns
    return {route.name: route for feature in features for route in feature.url_patterns}


def methods(view):
    served = getattr(view, "actions", None) or dir(view.cls)
    return {name.upper() for name in ("get", "post", "put", "patch", "delete") if name in served}


def test_the_table_covers_every_route_and_method():
    routes = api_routes()
    del routes["docs"]  # A page, tested below.
    served = {name: methods(route.callback) for name, route in routes.items()}
    assert served == {name: set(roles) for name, roles in ALLOWED.items()}


@pytest.fixture
def addresses(keys):
    """Of a real record for each route."""
    return {
        name: reverse(
            f"api:{name}", args=[keys[name.split("-")[0]]] if r.pattern.regex.groups else []
        )
        for name, r in api_routes().items()
    }


def test_each_role_may_do_what_the_table_says_and_all_read_the_same(api, addresses):
    clients = {role: api(role) for role in EVERYONE}
    for name, by_method in ALLOWED.items():
        for method, allowed in by_method.items():
            answers = {
                role: call(client, method, addresses[name]) for role, client in clients.items()
            }
            statuses = {role: answer.status_code for role, answer in answers.items()}
            assert call(APIClient(), method, addresses[name]).status_code == 401, (method, name)
            assert {role for role in statuses if statuses[role] != 403} == allowed, (method, name)
            assert set(statuses.values()) <= {200, 202, 204, 400, 403, 409}, (method, name)
            if method == "GET":
                assert {(a.status_code, a.text) for a in answers.values()} == {
                    (200, answers["admin"].text)
                }


def call(client, method, address):
    with transaction.atomic():
        answer = client.generic(method, address, "{}", "application/json")
        transaction.set_rollback(True)
    return answer


def test_the_reference_page_needs_a_signed_in_user(client, signed_in):
    assert client.get("/api/v1/docs/")["Location"].startswith("/accounts/login/")
    assert {signed_in(role).get("/api/v1/docs/").status_code for role in EVERYONE} == {200}
