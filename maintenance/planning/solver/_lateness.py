"""Which limits a plan passes, and why."""

from typing import Any

import numpy as np

from maintenance.planning.solver._problem import ROUNDING
from maintenance.planning.solver._statement import Statement
from reliability.maths.arrays import BoolArray


def late_jobs(stated: Statement, jobs: BoolArray) -> list[dict[str, Any]]:
    """In order of time for each part. `period` is None where no period allows the job."""
    problem = stated.in_house
    parts, starts, ends = problem.spans(jobs)
    dues = stated.due(parts, starts, ends)
    unplanned = stated.contracted[parts] & (ends < problem.periods) & (not stated.contract_out)
    spare = problem.resources.limits - problem.use(jobs)
    spare_hours = spare[problem.resources.limit_of[stated.is_crew]]

    def cause(part: int, start: int, due: int) -> str:
        if due <= start:
            return "overdue"
        allowed = start + 1 + np.flatnonzero(stated.allowed[part, start + 1 : due + 1])
        if not len(allowed):
            return next(name for name, barred in stated.barred.items() if barred[part, due])
        hours = problem.resources.job_use[stated.is_crew, part]
        has_crew = (hours <= np.maximum(spare_hours, 0) + ROUNDING)[:, allowed].all(axis=0).any()
        return "budget" if has_crew and not stated.is_crew.all() else "crew"

    runs = np.column_stack([parts, starts, ends, dues])[(ends > dues) | unplanned]
    return [
        {
            "part": stated.ids[part],
            "due": min(due, problem.periods - 1),
            "period": end if end < problem.periods else None,
            "cause": cause(part, start, due) if end > due else "crew",
        }
        for part, start, end, due in runs.tolist()
        if end > due or not problem.pinned[part, end]
    ]
