"""Tells whether the records that a plan was made from are still the same."""

import hashlib

from django.db.models import Count, Max, Sum

from equipment.models import Asset, Stop
from maintenance.plans.models import Budget, Crew
from maintenance.spares.stock import on_hand_by_type


def fingerprint() -> str:
    """Every write that bears on an asset's life raises its revision."""
    stops = Stop.objects.order_by("pk")
    facts = (
        Asset.objects.aggregate(Count("pk"), Max("pk"), Sum("revision")),
        list(stops.values_list("asset", "start", "end", "kind", "name", "category")),
        list(Stop.renews.through.objects.order_by("pk").values_list()),
        list(Crew.objects.values_list()),
        list(Budget.objects.values_list()),
        sorted(on_hand_by_type().items()),
    )
    return hashlib.sha256(repr(facts).encode()).hexdigest()
