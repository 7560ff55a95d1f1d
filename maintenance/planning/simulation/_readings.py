"""Simulated readings of a part whose wear grows in a straight line to its limit."""

import numpy as np

from maintenance.planning.simulation._plant import Gauge, Part, life_at
from maintenance.planning.simulation._world import Records
from maintenance.planning.timeline import WEEK
from reliability.maths.arrays import FloatArray, IntArray

_LIVES_WEIGHED = 600


class Reader:
    """Reads one part in every run at half of its remaining guaranteed life, and narrows that life.

    A reading y at age t weighs each possible life L by exp(−(y − t/L)² / 2σ²).
    """

    def __init__(self, part: Part, gauge: Gauge, place: int, due: FloatArray) -> None:
        assert part.need.risk
        self.gauge, self.place = gauge, place
        chances = 1 - (np.arange(_LIVES_WEIGHED) + 0.5) / _LIVES_WEIGHED
        present, fresh = part.need.risk.present, part.need.risk.fresh
        self.lives = np.array([part.age + life_at(present, chances), life_at(fresh, chances)])
        self.log_weights = np.zeros((len(due), _LIVES_WEIGHED))
        self.next_reading = due / 2

    def restart(self, runs: IntArray, born: FloatArray, due: FloatArray) -> None:
        self.log_weights[runs] = 0
        self.next_reading[runs] = (born + due) / 2

    def read(self, today: int, records: Records) -> tuple[IntArray, FloatArray]:
        """The runs in which the part was read, and the days on which it is now due in them."""
        runs = np.flatnonzero(self.next_reading < today + WEEK)
        born = records.born[runs, self.place]
        lives = self.lives[np.minimum(records.renewals[runs, self.place], 1)]
        age, wear = today - born[:, None], records.read(runs, self.place)[:, None]
        miss = (wear - age / (lives + 1e-9)) / self.gauge.error
        self.log_weights[runs] -= miss**2 / 2
        logs = self.log_weights[runs]
        failed = np.exp(logs - logs.max(axis=1, keepdims=True)).cumsum(axis=1)
        guaranteed = (failed >= (1 - self.gauge.reliability) * failed[:, -1:]).argmax(axis=1)
        due = born + lives[np.arange(len(runs)), guaranteed]
        self.next_reading[runs] = np.where(due - today < 2 * WEEK, np.inf, (today + due) / 2)
        return runs, due
