import os
from pathlib import Path

import pytest
from django.test import Client
from django.utils import translation
from hypothesis import settings as hypothesis
from rest_framework.test import APIClient

from config.accounts.models import issue_token
from tests import make

pytest_plugins = ["tests.browsing", "tests.sites"]

hypothesis.register_profile(
    "resurs", derandomize=True, deadline=None, max_examples=40, database=None
)
hypothesis.load_profile("resurs")


@pytest.fixture(autouse=True)
def _in_english():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture
def signed_in(db):
    """signed_in("mechanic") is a test client for the pages."""

    def client_for(role="planner"):
        client = Client()
        client.force_login(make.user(role))
        return client

    return client_for


@pytest.fixture
def api(db):
    """api("integration") is a test client for the API."""

    def client_for(role="integration"):
        return APIClient(headers={"Authorization": f"Bearer {issue_token(make.user(role))}"})

    return client_for


@pytest.fixture
def tasks_run(db, django_capture_on_commit_callbacks):
    """`with tasks_run():` runs the tasks that the block queued, when it ends."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture
def plant(db):
    """The example plant, with its records ending on make.PLANT_DAY."""
    from equipment.sheets.loading import load_files

    load_files(make.PLANT_FILES)


@pytest.fixture
def reference_data():
    """Public measurements that the project may not ship."""
    if not os.environ.get("RESURS_REFERENCE_DATA"):
        pytest.skip("RESURS_REFERENCE_DATA is not set")
    return Path(os.environ["RESURS_REFERENCE_DATA"])
