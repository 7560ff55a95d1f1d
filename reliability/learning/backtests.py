"""The back-test on a type's own parts."""

import math
from collections.abc import Callable

import numpy as np
from django.utils import timezone

from equipment.models import PartType
from reliability.learning.models import StoredBacktest
from reliability.learning.siblings import siblings
from reliability.maths.arrays import floats
from reliability.maths.backtest import Backtest, backtest


def compute(kind: PartType, limit: float, progress: Callable[[float], object]) -> StoredBacktest:
    """Not saved."""
    today = timezone.localdate()
    fleet = siblings(kind, today)
    result = backtest(fleet.readings(), limit, fleet.parameters.falling, progress)
    return StoredBacktest(
        type=kind,
        as_of=today,
        limit=limit,
        life_unit=kind.life_unit,
        lives=[[life.asset.pk, life.asset.code, life.start.isoformat()] for life in fleet.lives],
        columns={
            name: [value if math.isfinite(value) else None for value in column.tolist()]
            for name, column in vars(result).items()
        },
    )


def result_of(stored: StoredBacktest) -> Backtest:
    numbers = {name: floats(column) for name, column in stored.columns.items() if name != "part"}
    return Backtest(np.array(stored.columns["part"]), **numbers)
