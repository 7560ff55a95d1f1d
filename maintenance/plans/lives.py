"""The parts' life distributions, as survival by calendar day."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import chain

import numpy as np

from equipment.chunks import chunks
from equipment.models.register import RenewalAction
from equipment.parts import Settings
from maintenance.planning.risks import DAYS, Risk, Survival
from reliability.assessments.results import Forecast, grouped
from reliability.maths.arrays import FloatArray, floats
from reliability.maths.restoration import saving

# Bounds the tables of parts by days that a life model has in memory at once.
_BATCH = 500


@dataclass(frozen=True, slots=True)
class Prospect:
    risk: Risk
    # The guaranteed life after a renewal, in days; infinite if it has no end.
    fresh_days: float


def renewal_of(settings: Settings) -> tuple[str, float]:
    """The action and its cost. A part is restored if that buys life for less than a new one."""
    new, restored = settings.job_cost, settings.restoration_cost
    share = settings.restored_life_share
    cheaper = restored is not None and new is not None and saving(restored, share, new)[0] > 0
    action = settings.action or (RenewalAction.RESTORE if cheaper else RenewalAction.REPLACE).value
    cost = restored if action == RenewalAction.RESTORE and restored is not None else new
    return action, cost or 0.0


def prospects(forecasts: Iterable[Forecast]) -> dict[int, Prospect]:
    """By asset id, for the parts that have a life distribution and a running clock."""
    found = {}
    # Parts of one type mostly have the same fresh life, and then share it.
    survival = cache(lambda chances: Survival(np.frombuffer(chances)))
    running = [forecast for forecast in forecasts if forecast.usage]
    for members, lives, new_lives in chain.from_iterable(map(grouped, chunks(running, _BATCH))):
        usage = floats([member.usage or 0 for member in members])
        pace = usage / floats([share_of_life(member.settings) for member in members])
        ages = floats([member.age or 0 for member in members])
        with np.errstate(all="ignore"):
            present = _from_one(lives.reliability(ages + DAYS[:, None] * usage))
            fresh = _from_one(new_lives.reliability(DAYS[:, None] * pace))
            guaranteed = new_lives.life([member.settings.reliability for member in members]) / pace
        for place, member in enumerate(members):
            cost = member.settings.failure_cost or 0.0
            risk = Risk(survival(present[place].tobytes()), survival(fresh[place].tobytes()), cost)
            days = float(guaranteed[place])
            found[member.asset.pk] = Prospect(risk, days if days < DAYS[-1] else math.inf)
    return found


def share_of_life(settings: Settings) -> float:
    renewed_as_new = renewal_of(settings)[0] == RenewalAction.REPLACE
    return 1.0 if renewed_as_new else settings.restored_life_share


def _from_one(chances: FloatArray) -> FloatArray:
    """One row for each part, given that it works at the start."""
    given = np.nan_to_num(chances / chances[0], nan=0.0, posinf=0.0)
    given[0] = 1
    return np.minimum.accumulate(given).T
