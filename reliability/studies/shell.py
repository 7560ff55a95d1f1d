"""The zones of a furnace shell: their coolers, their metal, and their indices over time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from equipment import wording
from equipment.models import Asset
from equipment.phrases import Phrase, Refusal
from reliability.assessments.engine import work_out
from reliability.assessments.forecasts import with_coolers_repaired
from reliability.assessments.results import Forecast
from reliability.calculators.display import Shown, shown
from reliability.calculators.metal import HardnessSurvey
from reliability.maths import safety, shell
from reliability.maths.life_models.base import Design
from reliability.maths.life_models.shell_damage import last_survey
from reliability.maths.life_models.shell_fatigue import dead_counts
from reliability.maths.life_models.shell_zone import ShellZone, units_per_month
from reliability.studies.coolers import Coolers
from reliability.studies.models import CoolerMap
from reliability.studies.parts import forecasts_of

_EVEN_DAYS = 20
_CHANGE_DAYS = 10


@dataclass(frozen=True)
class SecondOpinion:
    """The safety indices of the shell behind the dead coolers."""

    element: float
    combined: float
    middle: float
    upper: float


@dataclass(frozen=True)
class Zone:
    forecast: Forecast
    repaired: Forecast
    parameters: ShellZone
    coolers: Coolers | None

    @property
    def asset(self) -> Asset:
        return self.forecast.asset

    @property
    def index(self) -> float | None:
        return safety.index_of(self.forecast.damage)

    @property
    def life_won(self) -> float | None:
        """By repairing every dead cooler today. An open crack's time does not depend on them."""
        now, then = self.forecast.guaranteed_life, self.repaired.guaranteed_life
        if not (self.coolers and self.coolers.dead) or self.forecast.crack or not now or not then:
            return None
        return max(then - now, 0)

    @property
    def repair_finding(self) -> Phrase | None:
        if self.life_won is None:
            return None
        if not self.life_won:
            return Phrase("The guaranteed life has run out, so repairing coolers wins none back.")
        return Phrase(
            "Repairing the dead coolers today would win {life}: the guarantee would end on {day}.",
            life=wording.amount(self.life_won, self.forecast.settings.life_unit),
            day=wording.day(self.repaired.limit_date),
        )

    @cached_property
    def by_cooler(self) -> SecondOpinion | None:
        """Each element has criticality 1, vH = 0, and the zone's age and overload share."""
        sound, zone = self.forecast.uncracked or self.forecast, self.parameters
        if not (self.coolers and self.coolers.dead and sound.age and sound.guaranteed_life):
            return None
        share = shell.overload_share(zone.overload_share, self.coolers.dead, self.coolers.total)
        months = shell.first_crack([zone], share, one_element=True).months()
        per_month = units_per_month(Design(zone, sound.settings.life_unit))
        used = safety.damage(months.life(sound.settings.reliability) * per_month, sound.age).item()
        estimates = safety.structure_indices(self.coolers.dead * used, used)
        return SecondOpinion(safety.safety_index(used).item(), *estimates)

    @cached_property
    def hardness(self) -> tuple[date, Shown] | None:
        """The last survey. Why one is of no use stands among the forecast's notes."""
        history = self.forecast.history
        if not history.starts:
            return None
        try:
            found = last_survey(history, history.starts[-1], self.parameters)
            return found and (found[0], shown(HardnessSurvey.parse(found[1].model_dump())))
        except Refusal:
            return None


def zones_of(assets: Sequence[Asset]) -> list[Zone]:
    """From the top of the furnace down: overloads are highest at the tuyeres."""
    found = forecasts_of(assets)
    maps = {stored.asset_id: stored for stored in CoolerMap.objects.filter(asset__in=assets)}
    zones = []
    for now, repaired in zip(found, with_coolers_repaired(found), strict=True):
        parameters = ShellZone.parse(now.settings.parameters)
        total = parameters.coolers
        coolers = Coolers.of(total, now.history, maps.get(now.asset.pk)) if total else None
        zones.append(Zone(now, repaired, parameters, coolers))
    return sorted(zones, key=lambda zone: zone.parameters.overload_stress)


def past_indices(zones: Sequence[Zone]) -> list[dict[date, float | None]]:
    """Each zone's index as it stood, by the records up to each day, since its last renewal."""
    pasts = [[_as_on(zone.forecast, day) for day in _past_days(zone.forecast)] for zone in zones]
    work_out([forecast for past in pasts for forecast in past])
    return [{each.as_of: safety.index_of(each.damage) for each in past} for past in pasts]


def _past_days(zone: Forecast) -> list[date]:
    if not zone.history.starts:
        return []
    first, today = zone.history.starts[-1], zone.as_of
    even = np.linspace(first.toordinal(), today.toordinal(), _EVEN_DAYS + 1)[1:]
    changes = [day for day, _ in zone.history.events]
    changes += [date.fromordinal(day) for day, _ in dead_counts(zone.history)]
    days = {date.fromordinal(round(day)) for day in even}
    for change in sorted(changes)[-_CHANGE_DAYS:]:
        days |= {change - timedelta(days=1), change}
    return sorted(day for day in days if day > first)


def _as_on(zone: Forecast, day: date) -> Forecast:
    end = day.toordinal() + 1
    readings = {
        quantity: {point: own[own.days < end] for point, own in points.items() if own.days[0] < end}
        for quantity, points in zone.history.readings.items()
    }
    events = [event for event in zone.history.events if event[0] <= day]
    history = replace(zone.history, events=events, readings=readings)
    return Forecast(zone.asset, zone.settings, day, history)
