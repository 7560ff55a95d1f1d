"""Prometheus metrics: this process's requests, and the state of the site when it is scraped."""

from collections.abc import Iterator

from django.db.models import Count
from prometheus_client import CollectorRegistry, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric

from config.monitoring.health import seconds_since_heartbeat
from equipment.models import Operation
from maintenance.orders.models import WorkOrder
from reliability.assessments.models import Assessment, State
from reliability.assessments.storing import stale_assets

registry = CollectorRegistry()
request_seconds = Histogram(
    "resurs_request_seconds",
    "Time to answer a request.",
    ["route", "status"],
    buckets=(0.025, 0.05, 0.1, 0.2, 0.5, 1, 5),
    registry=registry,
)


class _Site:
    def collect(self) -> Iterator[Metric]:
        parts = Assessment.objects.filter(is_part=True, alerts=True)
        counted = parts.values_list("state").annotate(Count("pk"))
        yield _by_label("resurs_parts", "Parts by state.", "state", State.values, dict(counted))
        operations = Operation.objects.values_list("status").annotate(Count("pk"))
        yield _by_label(
            "resurs_operations",
            "Long work by status.",
            "status",
            Operation.Status.values,
            dict(operations),
        )
        yield GaugeMetricFamily(
            "resurs_stale_assets", "Assets that wait to be assessed.", stale_assets().count()
        )
        yield GaugeMetricFamily(
            "resurs_overdue_orders", "Overdue work orders.", WorkOrder.objects.overdue().count()
        )
        yield GaugeMetricFamily(
            "resurs_worker_silent_seconds", "Since a worker last ran.", seconds_since_heartbeat()
        )


def _by_label(name: str, about: str, label: str, keys: list[str], counts: dict[str, int]) -> Metric:
    gauge = GaugeMetricFamily(name, about, labels=[label])
    for key in keys:
        gauge.add_metric([key], counts.get(key, 0))
    return gauge


ProcessCollector(registry=registry)
registry.register(_Site())
