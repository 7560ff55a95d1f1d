"""What the forecast says of doing a job on one day or another."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from equipment.models import Asset
from maintenance.orders.changes import check_deferral
from maintenance.orders.models import WorkOrder
from reliability.assessments.forecasts import forecasts
from reliability.assessments.results import Forecast, finite


@dataclass(frozen=True)
class Risk:
    """The chances that the part fails before the job; None without a life distribution."""

    day: date
    limit_date: date | None
    before: float | None = None
    after: float | None = None
    failure_cost: float | None = None

    @property
    def passes_limit(self) -> bool:
        return self.limit_date is not None and self.day > self.limit_date

    @property
    def added(self) -> float | None:
        return None if self.before is None or self.after is None else self.after - self.before

    @property
    def added_cost(self) -> float | None:
        if self.added is None or self.failure_cost is None:
            return None
        return self.added * self.failure_cost


def of_deferral(order: WorkOrder, day: date) -> Risk:
    """The chance by each day is 1 − P(age then) / P(age now)."""
    check_deferral(order, day)
    today = timezone.localdate()
    forecast = _forecast(order.asset, today)
    limits = [order.latest_date, forecast.limit_date if forecast else None]
    limit = min(filter(None, limits), default=None)
    life = forecast.life if forecast else None
    if not forecast or life is None or forecast.age is None or forecast.usage is None:
        return Risk(day, limit)
    waits = [0, max(0, (order.date - today).days), (day - today).days]
    now, *later = (life.reliability(forecast.age + forecast.usage * w).item() for w in waits)
    if not now > 0:
        return Risk(day, limit)
    before, after = (1 - alive / now for alive in later)
    return Risk(day, limit, before, after, forecast.settings.failure_cost)


def life_used(asset: Asset, day: date) -> float | None:
    """The age on that day over the part's median life, or over the interval with no model."""
    forecast = _forecast(asset, day)
    if forecast is None or forecast.age is None or forecast.crack:
        return None
    life = finite(forecast.median_life) or forecast.settings.interval
    return forecast.age / life if life else None


def _forecast(asset: Asset, day: date) -> Forecast | None:
    return next(iter(forecasts(day, [asset.pk])), None)
