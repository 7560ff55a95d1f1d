from datetime import date

import pytest

from reliability.assessments import storing
from reliability.assessments.forecasts import forecasts
from reliability.assessments.models import Assessment


@pytest.fixture
def assess(db):
    """assess(part, "2026-03-11") is its forecast on that day."""

    def forecast(part, day):
        (found,) = forecasts(date.fromisoformat(str(day)), [part.pk])
        return found

    return forecast


@pytest.fixture
def stored(db):
    """stored(asset) is its assessment, once everything stale is recomputed."""

    def assessment(asset):
        storing.refresh()
        return Assessment.objects.filter(asset=asset).first()

    return assessment
