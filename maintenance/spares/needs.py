"""The spares that a plan still needs from today on, and when to order them."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby

import numpy as np
import scipy
from dateutil.relativedelta import relativedelta
from django.db.models import Max, QuerySet, TextField
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from equipment import tree
from equipment.models import Asset
from equipment.terms import DAYS_PER_UNIT
from maintenance.plans.keys import assets_worked_on, done_keys
from maintenance.plans.models import Action, Job, Plan
from maintenance.spares.demand import months_of
from maintenance.spares.models import DEFAULT_SERVICE_LEVEL, Stock
from reliability.maths.arrays import FloatArray


@dataclass(frozen=True)
class Month:
    month: date
    planned: int
    failures: float


@dataclass(frozen=True)
class Purchase:
    order_by: date
    needed_by: date
    quantity: int


@dataclass(frozen=True)
class Need:
    stock: Stock
    today: date
    lead_days: float
    job_days: list[date]
    demand: list[Month]

    @property
    def service_level(self) -> float:
        return self.stock.service_level or DEFAULT_SERVICE_LEVEL

    @property
    def failures(self) -> float:
        return sum(month.failures for month in self.demand)

    @cached_property
    def reserve(self) -> int:
        """The stock that covers, at the service level, the failures until an order can arrive.

        That is the worst run of months as long as the lead time plus one. The count is taken as
        Poisson, which errs on the safe side for parts that wear out.
        """
        window = np.ones(math.ceil(min(self.lead_days / DAYS_PER_UNIT["months"], 600)) + 1)
        mean = np.convolve([0, *(month.failures for month in self.demand)], window).max()
        level = self.service_level
        return math.ceil(scipy.special.pdtrik(level, mean)) if math.exp(-mean) < level else 0

    @cached_property
    def purchases(self) -> list[Purchase]:
        """At most one a month: what keeps the reserve whole as jobs and failures use spares."""
        uses = [(self.today, float(self.reserve)), *((day, 1.0) for day in self.job_days)]
        # The reserve covers a month's failures, and is made up again for the next month.
        uses += [
            (after.month, month.failures)
            for month, after in zip(self.demand, self.demand[1:], strict=False)
        ]
        short, used, bought = [], 0.0, self.stock.quantity
        for day, count in sorted(uses):
            used += count
            if (missing := math.floor(used + 0.5) - bought) > 0:
                short.append((day, missing))
                bought += missing
        months = [list(own) for _, own in groupby(short, lambda use: use[0].replace(day=1))]
        return [self._purchase(own[0][0], sum(count for _, count in own)) for own in months]

    def _purchase(self, needed_by: date, quantity: int) -> Purchase:
        ahead = min(math.ceil(self.lead_days), (needed_by - self.today).days)
        return Purchase(needed_by - timedelta(ahead), needed_by, quantity)


def needs(plan: Plan | None, stocks: Iterable[Stock]) -> list[Need]:
    """In a fixed number of queries. Work done and machines retired since the plan are left out."""
    stocks, today = list(stocks), timezone.localdate()
    parts = Asset.objects.filter(type__in=[stock.type_id for stock in stocks])
    parts = parts.exclude(pk__in=tree.retired_ids(today))
    longest = Max(Coalesce("lead_days", "type__lead_days", 0.0))
    lead_days = dict(parts.values_list("type").annotate(days=longest))
    job_days = _job_days(plan, parts, today) if plan else {}
    failures = _failures(plan, parts, today) if plan else {}
    months = [month for month in months_of(plan) if month >= today.replace(day=1)] if plan else []
    found = []
    for stock in stocks:
        days, expected = job_days.get(stock.type_id, []), failures.get(stock.type_id, {})
        planned = Counter(day.replace(day=1) for day in days)
        demand = [Month(month, planned[month], expected.get(month, 0.0)) for month in months]
        found.append(Need(stock, today, lead_days.get(stock.type_id, 0.0), days, demand))
    return found


def _job_days(plan: Plan, parts: QuerySet[Asset], today: date) -> dict[int, list[date]]:
    jobs = Job.objects.filter(plan=plan, action=Action.REPLACE, asset__in=parts)
    rows = list(jobs.order_by().values_list("key", "asset", "asset__type", "date"))
    worked_on = assets_worked_on(plan)
    done = done_keys(plan, (key for key, part, *_rest in rows if part in worked_on))
    days, ends = defaultdict(list), tree.retirements()
    for key, part, kind, day in rows:
        if key not in done and day < ends.get(part, date.max):
            days[kind].append(max(day, today))
    return {kind: sorted(own) for kind, own in days.items()}


def _failures(plan: Plan, parts: QuerySet[Asset], today: date) -> dict[int, dict[date, float]]:
    rows = defaultdict(list)
    expected = plan.expected_failures.filter(asset__in=parts)
    for kind, by_month in expected.values_list("asset__type", Cast("by_month", TextField())):
        rows[kind].append(by_month)
    months = months_of(plan)
    ahead = [_share_ahead(max(month, plan.as_of), today) for month in months]
    return {
        kind: dict(zip(months, (_summed(own) * ahead).tolist(), strict=True))
        for kind, own in rows.items()
    }


def _summed(lists: list[str]) -> FloatArray:
    """JSON lists, decoded in one call rather than one for each part."""
    return np.sum(json.loads(f"[{','.join(lists)}]"), axis=0)


def _share_ahead(first: date, today: date) -> float:
    """Of the days from `first` to the end of its month."""
    end = first + relativedelta(months=1, day=1)
    return min(max((end - today).days / (end - first).days, 0.0), 1.0)
