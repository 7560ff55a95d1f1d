"""A beam search over single jobs, period by period, that keeps within every resource.

A state is the period of each part's latest job. Its estimate is the cost so far plus the relaxed
cost of the rest, which never overestimates; so a beam that never overflows is exact.
"""

import numpy as np

from maintenance.planning.solver._effort import Effort, seconds_for
from maintenance.planning.solver._prices import Prices
from maintenance.planning.solver._problem import NOW, ROUNDING, Problem
from reliability.maths.arrays import BoolArray, FloatArray, IntArray

# The columns of a table of choices. The room left in each resource follows, then the jobs as bits.
_ESTIMATE, _STATE, _JOBS_IN_STOP, _ROOM = range(4)
_BITS = 50
_MOST_CELLS = 1_000_000
_WIDEST = 2000


def job_beam_width(problem: Problem, seconds: float) -> int:
    """About the widest beam that the time and memory allow."""
    by_time = (seconds / problem.job_cost.size - seconds_for(12, 0)) / seconds_for(0, 75)
    return max(4, int(min(by_time, _MOST_CELLS / problem.parts, _WIDEST)))


def choose_jobs(
    problem: Problem, prices: Prices, width: int, effort: Effort, ceiling: float = np.inf
) -> tuple[BoolArray | None, float]:
    """The best plan found that costs less than `ceiling`, if any, and a bound on all plans."""
    beam = _Beam(problem, prices, width, effort, ceiling)
    steps = []
    for period in range(problem.periods):
        steps.append(beam.advance(period))
        if not len(beam.latest):
            return None, beam.bound
    state = int(beam.estimate.argmin())
    bound = min(beam.bound, float(beam.estimate[state]))
    jobs = np.zeros_like(problem.pinned)
    for period, (parent, done) in reversed(list(enumerate(steps))):
        jobs[:, period] = np.unpackbits(done[state], count=problem.parts, bitorder="little")
        state = parent[state]
    return jobs, bound


class _Beam:
    def __init__(
        self, problem: Problem, prices: Prices, width: int, effort: Effort, ceiling: float
    ) -> None:
        self.problem, self.prices, self.width, self.effort = problem, prices, width, effort
        self.ceiling = self.bound = ceiling
        self.resources = problem.resources
        self.rooms = slice(_ROOM, _ROOM + len(self.resources))
        self.unit_ends = [*problem.unit_starts[1:], problem.parts]
        self.is_choice = np.isfinite(problem.job_cost) & ~problem.pinned
        self.salt = np.random.default_rng(0).integers(2**62, size=problem.parts + 1)
        self.latest = np.full((1, problem.parts), NOW)  # state, part
        self.room = self.resources.room[None, :, 0]  # state, resource
        self.estimate = np.array([prices.bound])
        self.rest = prices.paths.cost[None]  # state, part: the relaxed cost since its latest job

    def advance(self, period: int) -> tuple[IntArray, np.ndarray]:
        """Returns the surviving states' parents, and their jobs in this period as packed bits."""
        problem = self.problem
        waiting, renewing, renewed = self._options(period)
        pinned = problem.pinned[:, period]
        # A pinned job is no choice, so it gains nothing.
        waiting[:, pinned] = renewing[:, pinned]
        gain = waiting - renewing
        unit_gain = problem.per_unit(np.maximum(gain, 0), axis=1) - self.prices.stop[:, period]

        choices = np.zeros((len(gain), self.rooms.stop + -(-problem.parts // _BITS)))
        choices[:, _ESTIMATE] = self.estimate + (waiting - self.rest).sum(axis=1)
        choices[:, _ESTIMATE] -= np.maximum(unit_gain, 0).sum(axis=1)
        choices[:, _STATE] = np.arange(len(gain))
        choices[:, self.rooms] = self.room
        self.effort.spend(seconds_for(110, 45 * gain.size))
        urgency = self._urgency(gain[0], period)
        for unit in np.argsort(-np.maximum.reduceat(urgency, problem.unit_starts), kind="stable"):
            choices = self._decide_unit(choices, unit, period, gain, unit_gain[:, unit], urgency)
        return self._settle(choices, period, waiting, renewed)

    def _options(self, period: int) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The relaxed cost since each latest job, without and with a job now; and after it."""
        problem, parts = self.problem, np.arange(self.problem.parts)
        cells = self.latest + (parts * (period + 2) + 1)
        seen = np.zeros((problem.parts, period + 2), dtype=bool)
        seen.ravel()[cells] = True
        seen[:, -1] = True
        part, start = np.nonzero(seen)
        start, ends = start[:, None] - 1, np.arange(period, problem.periods + 1)
        runs = problem.running_cost(part[:, None], start, ends)
        self.effort.spend(seconds_for(0, 22 * runs.size))

        waiting, renewing = np.zeros(seen.shape), np.zeros(seen.shape)
        waiting[seen] = (runs[:, 1:] + self.prices.paths.ahead[part, period + 1 :]).min(axis=1)
        renewed = waiting[:, -1]
        renewing[seen] = runs[:, 0] + (self.prices.job[:, period] + renewed)[part]
        return waiting.take(cells), renewing.take(cells), renewed

    def _urgency(self, gain: FloatArray, period: int) -> FloatArray:
        """Gain for the room taken. Urgent jobs choose first, as a narrow beam cannot go back."""
        use = self.resources.job_use[:, :, period] / (self.resources.room[:, period, None] + 1e-9)
        return gain / (use.sum(axis=0) + 1e-9)

    def _decide_unit(
        self,
        choices: FloatArray,
        unit: int,
        period: int,
        gain: FloatArray,
        unit_gain: FloatArray,
        urgency: FloatArray,
    ) -> FloatArray:
        gains = unit_gain[choices[:, _STATE].astype(np.intp)]
        if_stopped = choices[:, _ESTIMATE] + np.maximum(-gains, 0)
        choices[:, _ESTIMATE] += np.maximum(gains, 0)
        cutoff = self._cutoff(choices[:, _ESTIMATE])
        hopeful = self._below(if_stopped, cutoff)
        self.effort.spend(seconds_for(22, 25 * len(choices)))
        if not len(hopeful):
            return choices

        stopped = choices.take(hopeful, axis=0)
        stopped[:, _ESTIMATE] = if_stopped[hopeful]
        stopped[:, self.rooms] -= self.resources.stop_use[:, unit, period]
        stopped[:, _JOBS_IN_STOP] = 0
        start = self.problem.unit_starts[unit]
        for part in start + np.argsort(-urgency[start : self.unit_ends[unit]], kind="stable"):
            if len(stopped) and self.is_choice[part, period]:
                stopped = self._decide_job(stopped, part, period, gain[:, part], cutoff)
        both = np.concatenate([choices, stopped[stopped[:, _JOBS_IN_STOP] > 0]])
        self.effort.spend(seconds_for(30, 10 * both.size))
        return self._trimmed(both, self.ceiling)

    def _decide_job(
        self, choices: FloatArray, part: int, period: int, gain: FloatArray, cutoff: float
    ) -> FloatArray:
        gains = gain[choices[:, _STATE].astype(np.intp)]
        done = choices.copy()
        done[:, _ESTIMATE] -= np.minimum(gains, 0)
        done[:, _JOBS_IN_STOP] += 1
        done[:, self.rooms] -= self.resources.job_use[:, part, period]
        done[:, self.rooms.stop + part // _BITS] += 2.0 ** (part % _BITS)
        done[(done[:, self.rooms] < -ROUNDING).any(axis=1), _ESTIMATE] = np.inf
        choices[:, _ESTIMATE] += np.maximum(gains, 0)
        self.effort.spend(seconds_for(26, (50 + 5 * choices.shape[1]) * len(choices)))
        return self._trimmed(np.concatenate([choices, done]), cutoff)

    def _cutoff(self, estimates: FloatArray) -> float:
        if len(estimates) < self.width:
            return self.ceiling
        return min(self.ceiling, float(estimates.max()))

    def _below(self, estimates: FloatArray, cutoff: float) -> IntArray:
        """The positions of the best estimates under the cutoff. The others limit the bound."""
        kept = (estimates < cutoff).nonzero()[0]
        if len(kept) > self.width:
            cutoff = np.partition(estimates, self.width)[self.width]
            kept = (estimates < cutoff).nonzero()[0]
            ties = (estimates == cutoff).nonzero()[0][: self.width - len(kept)]
            kept = np.concatenate([kept, ties])
        if len(kept) < len(estimates):
            self.bound = min(self.bound, float(cutoff))
        return kept

    def _trimmed(self, choices: FloatArray, cutoff: float) -> FloatArray:
        return choices.take(self._below(choices[:, _ESTIMATE], cutoff), axis=0)

    def _settle(
        self, choices: FloatArray, period: int, waiting: FloatArray, renewed: FloatArray
    ) -> tuple[IntArray, np.ndarray]:
        """Charges for the room that lapses, and keeps the cheapest of each set of equal states."""
        problem, limit_of = self.problem, self.resources.limit_of
        following = min(period + 1, problem.periods - 1)
        lapses = (limit_of[:, period] != limit_of[:, following]) | (following == period)
        room = choices[:, self.rooms]
        rate = self.prices.resource[limit_of[:, period]] * lapses
        estimate = choices[:, _ESTIMATE] + (room * rate).sum(axis=1)
        room = np.ascontiguousarray(np.where(lapses, self.resources.room[:, following], room))

        words = choices[:, self.rooms.stop :].astype("<u8").view(np.uint8)
        done = np.unpackbits(words, axis=1, bitorder="little").view(bool)
        parts = np.arange(problem.parts)
        done = done[:, parts // _BITS * 64 + parts % _BITS] | problem.pinned[:, period]
        parent = choices[:, _STATE].astype(np.intp)
        latest = np.where(done, period, self.latest[parent])
        key = latest @ self.salt[1:] + room.view(np.int64).sum(axis=1)
        order = np.argsort(estimate, kind="stable")
        kept = order[np.sort(np.unique(key[order], return_index=True)[1])]
        kept = kept[estimate[kept] < self.ceiling]

        parent, done = parent[kept], done[kept]
        self.latest, self.room, self.estimate = latest[kept], room[kept], estimate[kept]
        self.rest = np.where(done, renewed, waiting[parent])
        return parent, np.packbits(done, axis=1, bitorder="little")
