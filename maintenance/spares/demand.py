"""What a new plan will use, stored with it: each part's expected failures, and money by shop."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from dateutil.rrule import MONTHLY, rrule
from django.db.models.functions import Coalesce

from equipment import journal, tree
from equipment.models import Asset, Change
from maintenance.plans.models import Plan
from maintenance.spares.models import ExpectedFailures, Spending, Stock
from reliability.maths.arrays import FloatArray


def months_of(plan: Plan) -> list[date]:
    """The first day of each calendar month that the plan touches."""
    return [day.date() for day in rrule(MONTHLY, plan.as_of.replace(day=1), until=plan.last_day)]


def store_demand(plan: Plan, failures: Mapping[int, FloatArray]) -> None:
    """`failures` has an entry for each of `months_of(plan)`, by asset id."""
    rows = [
        ExpectedFailures(plan=plan, asset_id=pk, by_month=expected.round(5).tolist())
        for pk, expected in failures.items()
    ]
    ExpectedFailures.objects.bulk_create(rows, batch_size=2000)
    Spending.objects.bulk_create(_spending(plan, failures), batch_size=2000)
    _list_in_stock(plan)


def add_spending(plan: Plan, asset: Asset, day: date, *, jobs: float = 0, stops: float = 0) -> None:
    """What is deferred past the plan's end stays in its last month."""
    shop = Asset.objects.get(pk__in=tree.lineage_ids([asset.pk]), parent=None)
    row, _ = plan.spending.get_or_create(shop=shop, month=min(day, plan.last_day).replace(day=1))
    row.add(Spending(jobs=jobs, stops=stops))
    row.save()


def _spending(plan: Plan, failures: Mapping[int, FloatArray]) -> list[Spending]:
    assets = Asset.objects.annotate(loss=Coalesce("failure_cost", "type__failure_cost", 0.0))
    parents, losses = {}, {}
    for pk, parent, loss in assets.values_list("pk", "parent", "loss"):
        parents[pk], losses[pk] = parent, loss
    shops = _roots(parents)
    sums: dict[tuple[int, date], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name, rows in (("jobs", plan.jobs), ("stops", plan.stops)):
        for pk, day, cost in rows.values_list("asset", "date", "cost"):
            sums[shops[pk], day.replace(day=1)][name] += cost
    months = months_of(plan)
    for pk, expected in failures.items():
        for month, cost in zip(months, (expected * losses[pk]).tolist(), strict=True):
            sums[shops[pk], month]["failures"] += cost
    return [
        Spending(plan=plan, shop_id=shop, month=month, **costs)
        for (shop, month), costs in sums.items()
    ]


def _roots(parents: Mapping[int, int | None]) -> dict[int, int]:
    roots: dict[int, int] = {}
    for start in parents:
        path = [start]
        while path[-1] not in roots and (above := parents[path[-1]]):
            path.append(above)
        roots |= dict.fromkeys(path, roots.get(path[-1], path[-1]))
    return roots


def _list_in_stock(plan: Plan) -> None:
    """A type in use gets its line in the stock, so that its demand shows there."""
    in_use = Asset.objects.filter(type__isnull=False, type__stock=None)
    if not plan.what_if and (types := set(in_use.values_list("type", flat=True))):
        Stock.objects.bulk_create([Stock(type_id=pk) for pk in types], ignore_conflicts=True)
        added = Stock.objects.filter(type__in=types).values_list("pk", flat=True)
        journal.note(Stock, Change.Action.CREATED, added)
