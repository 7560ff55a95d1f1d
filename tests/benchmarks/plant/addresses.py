"""Every page and API list of a generated plant that has an approved plan."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from equipment.models import Asset, Event, PartType, Reading, Stop
from maintenance.orders.models import WorkOrder
from maintenance.plans.models import Crew, current_plan


def pages():
    plant, shop, machine, liner, zone, drum, bearing, pump = (
        Asset.objects.filter(code__startswith=code).earliest("pk").pk
        for code in ("PLANT", "S0", "M0", "M0-liner", "M0-zone", "M0-drum", "M0-bear", "M0-pump")
    )
    liners, pumps = (PartType.objects.get(code=code).pk for code in ("liner-0", "pump-0"))
    plan = current_plan()
    job, order = plan.jobs.earliest("pk").pk, WorkOrder.objects.earliest("pk").pk
    reading, event, stop, crew = (m.objects.earliest("pk").pk for m in (Reading, Event, Stop, Crew))
    middle = Reading.objects.count() // 100
    return [
        *_each(
            "dashboard risks results tree assets types stops readings events rounds my-work orders "
            "schedule plans crews spares strategies savings calculators imports templates audit "
            "users tokens webhooks profile weights new-plan new-order stop-new type-new asset-new "
            "health metrics"
        ),
        *_each("asset", plant, shop, machine, liner, zone, drum, bearing, pump),
        *_each("branch round strategies-under", plant, machine),
        *_each("shell-study", shop, zone),
        *_each("chipper-study", machine),
        *_each("bearing-study", bearing),
        *_each(
            "wear-study strategy strategy-scores inspection-interval asset-report asset-audit "
            "asset-edit life_panel record-reading record-survey record-event report",
            liner,
        ),
        *_each("type type-fit spare", liners, pumps),
        *_each("type-edit type-backtest stock-edit", liners),
        *_each("plan plan-load plan-warnings plan-moves plan-documents budget what-if", plan.pk),
        *_each("job", job),
        *_each("order complete-order defer-order", order),
        *_each("void-reading", reading),
        *_each("edit-event", event),
        *_each("stop-edit", stop),
        *_each("edit-crew", crew),
        *_asking(f"/assets/{liner}/", "tab=history tab=settings tab=changes"),
        *_asking(f"/assets/{shop}/", "tab=history"),
        *_asking(f"/assets/{shop}/labels/", "below=1"),
        *_asking("/assets/", "q=m0-gear under=S0 state=due sort=limit_date"),
        *_asking(
            "/readings/",
            "asset=M0 asset=S0 asset=PLANT q=m0- quantity=wear state=flagged sort=-value "
            f"sort=asset page={middle}",
        ),
        *_asking("/events/", "q=m0-gear"),
        *_asking("/orders/", "q=gear status=overdue"),
        *_asking("/strategies/", "q=m0-"),
        *_asking("/suggestions/assets/", "q=m0-"),
        *_asking("/plans/compare/", f"old={plan.pk}&new={plan.pk}"),
    ]


def api_lists():
    kinds = "types assets readings events stops assessments plans work-orders spares changes"
    week_ago = timezone.localdate() - timedelta(7)
    return [
        *(f"/api/v1/{kind}/" for kind in kinds.split()),
        f"/api/v1/plans/{current_plan().pk}/jobs/",
        *_asking("/api/v1/readings/", f"limit=1000 date_from={week_ago} external_id=none"),
        *_asking("/api/v1/readings/", "subtree=M0 subtree=S0 subtree=PLANT"),
        *_asking("/api/v1/assessments/", "state=due"),
        *_asking("/api/v1/changes/", "kind=plan kind=reading&limit=1000"),
    ]


def _each(routes, *keys):
    arguments = [[key] for key in keys] or [[]]
    return [reverse(route, args=args) for route in routes.split() for args in arguments]


def _asking(address, queries):
    return [f"{address}?{query}" for query in queries.split()]
