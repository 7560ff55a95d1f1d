"""From the parts' needs to dated jobs with their reasons, stops, costs and warnings."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from equipment.phrases import Phrase, Refusal
from maintenance.planning import problem, reasons, solve
from maintenance.planning.cycles import Cycle
from maintenance.planning.dating import date_jobs, obstacles
from maintenance.planning.inspections import place_inspections
from maintenance.planning.ledger import Ledger
from maintenance.planning.needs import Crew, Job, Need, Shortfall, Unit
from maintenance.planning.risks import outlooks
from maintenance.planning.series import Round
from maintenance.planning.timeline import WEEK, Timeline
from reliability.maths.arrays import FloatArray

MOST_JOBS = 500_000
# The solver's work grows as parts × periods².
_MOST_WORK = 2e9
_DAILY_WORK = 3e6


@dataclass(frozen=True)
class Stop:
    unit: Unit
    day: int
    jobs: list[Job]

    @property
    def cost(self) -> float:
        return 0.0 if self.unit.planned_on(self.day) else self.unit.stop_cost


@dataclass
class Schedule:
    timeline: Timeline
    jobs: list[Job]
    stops: list[Stop]
    warnings: list[Phrase]
    # Expected in each calendar month, by the need's id.
    failures: dict[int, FloatArray]
    failure_cost: float
    life_cost: float
    # The cost of the problem in whole steps, and what no plan of that problem goes below.
    grouping_cost: float
    lower_bound: float


def choose_step(needs: Sequence[Need], timeline: Timeline, crews: Mapping[str, Crew]) -> int:
    """Days, unless the plant or the horizon is large, or a job is more than its crew's day."""
    ledger = Ledger(replace(timeline, step=1), crews, {})
    choices = sum(problem.has_choice(need, ledger) for need in needs)
    too_large = any(ledger.contracted(need.work) for need in needs)
    return WEEK if too_large or choices * timeline.days**2 > _DAILY_WORK else 1


def make_schedule(
    needs: Sequence[Need],
    timeline: Timeline,
    crews: Mapping[str, Crew],
    budgets: Mapping[int, float],
    progress: Callable[[float], None] | None = None,
) -> Schedule:
    """`budgets` has what is left to spend in each calendar year."""
    needs = [_at_its_best_age(_after_its_wait(need), timeline) for need in needs]
    needs += [need.crack for need in needs if need.crack]
    ledger = Ledger(timeline, crews, budgets)
    chosen = [need for need in needs if problem.has_choice(need, ledger)]
    _check_size(needs, len(chosen), timeline)
    with ledger.setting_aside(_likely_inspections(needs, ledger)):
        stated = problem.build(chosen, ledger)
    solved = solve(stated, _effort(len(chosen), timeline), progress)
    advice = {need: solved["jobs"][place] for place, need in enumerate(chosen)}
    jobs, shortfalls = date_jobs(needs, advice, ledger)
    renewals = _days_by_need(jobs)
    shortfalls += _crowded_out(needs, renewals, ledger)
    inspections, missed = place_inspections(needs, renewals, ledger)
    jobs += inspections
    shortfalls += missed

    jobs.sort(key=lambda job: (job.day, job.need.code, job.inspection))
    failures = _failures(needs, renewals, timeline)
    return Schedule(
        timeline,
        jobs,
        _explained_stops(jobs, ledger),
        list(_warnings(needs, jobs, shortfalls, ledger)),
        failures,
        failure_cost=float(
            sum(n.risk.failure_cost * failures[n.id].sum() for n in needs if n.risk)
        ),
        life_cost=sum(_life_cost(need, renewals[need]) for need in needs),
        grouping_cost=solved["cost"],
        lower_bound=solved["lower_bound"],
    )


def _days_by_need(jobs: Sequence[Job]) -> dict[Need, list[int]]:
    days: dict[Need, list[int]] = defaultdict(list)
    for job in jobs:
        days[job.need].append(job.day)
    return days


def _likely_inspections(needs: Sequence[Need], ledger: Ledger) -> list[Job]:
    """Those of a plan with no limits. The solver knows none, and must leave room for them."""
    if not (ledger.crews or ledger.has_budget):
        return []
    free = Ledger(ledger.timeline, {}, {})
    watched = [need for need in needs if need.watch and (need.watch.present or need.watch.fresh)]
    return place_inspections(watched, _days_by_need(date_jobs(watched, {}, free)[0]), free)[0]


def _effort(parts: int, timeline: Timeline) -> float:
    """The seconds of work that the solver may do."""
    cells = parts * timeline.periods
    for_size = np.interp(cells, [0, 500, 5000, 500_000], [0, 0.2, 4, 20])
    return float(max(for_size, min(cells * timeline.periods / 1.5e6, 20)))


def _after_its_wait(need: Need) -> Need:
    """A part that must wait past its best day is planned as if it lasts: a failure replans."""
    wait = min(need.work.unit.open_from(need.ready_for(0)), need.end)
    if need.outlooks is None or need.risk is None or wait <= need.outlooks[0].best:
        return need
    present, fresh = need.outlooks
    risk = replace(need.risk, present=need.risk.present.given(wait))
    waited = outlooks(risk, need.work.cost, need.stop_share)[0]
    return replace(need, outlooks=(replace(waited, best=present.best), fresh))


def _at_its_best_age(need: Need, timeline: Timeline) -> Need:
    """Whole steps are too coarse to weigh the costs of a part that lives only one or two."""
    if need.outlooks is None or need.outlooks[1].best >= 2 * timeline.step:
        return need
    present, fresh = need.outlooks
    due = round(min(present.best, need.end))
    return replace(need, outlooks=None, hard=False, due=due, cycle=Cycle(max(fresh.best, 1)))


def _check_size(needs: Sequence[Need], choices: int, timeline: Timeline) -> None:
    if choices * timeline.periods**2 > _MOST_WORK:
        raise Refusal(
            "{parts} parts over {steps} steps are too many for one plan. "
            "Take weekly steps or a shorter horizon.",
            parts=choices,
            steps=timeline.periods,
        )
    intervals = [need.cycle.shortest for need in needs if need.cycle]
    intervals += [n.watch.fresh.days for n in needs if n.watch and isinstance(n.watch.fresh, Round)]
    if sum(timeline.days / interval for interval in intervals) > MOST_JOBS:
        raise Refusal(
            "The plan would have over {count} jobs. Take a shorter horizon.", count=MOST_JOBS
        )


def _crowded_out(
    needs: Sequence[Need], renewals: Mapping[Need, list[int]], ledger: Ledger
) -> Iterator[Shortfall]:
    """Jobs that go by cost are never late, but one that a limit has pushed out is named."""
    for need in needs:
        if need.outlooks and not need.retires:
            days = renewals[need]
            best = max(days, default=0) + need.outlooks[bool(days)].best
            if best < need.end - 1:
                due, ready = round(best), need.ready_for(len(days))
                if found := obstacles(need.work, due, due + 1, ready, ledger):
                    yield Shortfall(need, due, found)


def _explained_stops(jobs: Sequence[Job], ledger: Ledger) -> list[Stop]:
    together: dict[tuple[Unit, int], list[Job]] = defaultdict(list)
    for job in jobs:
        if job.work.unit.id is not None:
            together[job.work.unit, job.day].append(job)
    for job in jobs:
        job.reasons += reasons.explain(job, together.get((job.work.unit, job.day), ()), ledger)
    return [Stop(unit, day, members) for (unit, day), members in together.items()]


def _warnings(
    needs: Sequence[Need], jobs: Sequence[Job], shortfalls: list[Shortfall], ledger: Ledger
) -> Iterator[Phrase]:
    """The most urgent first."""
    timeline = ledger.timeline
    for shortfall in sorted(shortfalls, key=lambda shortfall: -shortfall.need.priority):
        yield reasons.shortfall_warning(shortfall, timeline)
    for job in sorted((job for job in jobs if job.late), key=lambda job: -job.need.priority):
        yield reasons.late_warning(job, timeline)
    yield from reasons.overruns(ledger)
    dated = {(job.need, job.day) for job in jobs}
    for need in needs:
        for pin in [*need.pins.values(), *(need.watch.pins.values() if need.watch else ())]:
            if not pin.kept and (need, pin.day) not in dated:
                yield reasons.lost_pin_warning(need, pin.day, timeline)


def _failures(
    needs: Sequence[Need], renewals: Mapping[Need, list[int]], timeline: Timeline
) -> dict[int, FloatArray]:
    return {
        need.id: np.diff(need.risk.failures(renewals[need], timeline.month_edges.clip(0, need.end)))
        for need in needs
        if need.risk
    }


def _life_cost(need: Need, renewals: list[int]) -> float:
    """The price of the life that the part has used up by the horizon."""
    if need.retires:
        return 0.0
    if need.outlooks:
        outlook, days = need.outlooks[bool(renewals)], need.end - max(renewals, default=0)
        return max(float(outlook.ending(days) - outlook.running(days)), 0.0)
    due = need.cycle.after(renewals[-1]) if need.cycle and renewals else need.due
    if need.cycle is None or due is None:
        return 0.0
    used = min(max(1 - (due - need.end) / need.cycle.days, 0), 1)
    return used * (need.work.cost + need.stop_share)
