"""Work is counted, never timed, so that a plan does not depend on how busy the machine is."""

from collections.abc import Callable

# Measured on one x86-64 core: a NumPy call, and one array cell that it touches.
_SECONDS_A_CALL = 1.5e-6
_SECONDS_A_CELL = 1.1e-9
_SHARE_OF_THE_TIME = 0.6


def seconds_for(calls: float, cells: float) -> float:
    return calls * _SECONDS_A_CALL + cells * _SECONDS_A_CELL


class Effort:
    def __init__(self, seconds: float, progress: Callable[[float], None] | None = None) -> None:
        self.allowed = seconds * _SHARE_OF_THE_TIME
        self.spent = 0.0
        self._progress = progress
        self._reported = 0.0

    @property
    def left(self) -> float:
        return max(0.0, self.allowed - self.spent)

    def spend(self, seconds: float) -> None:
        self.spent += seconds
        if self._progress and self.left and self.spent / self.allowed >= self._reported + 0.02:
            self._reported = self.spent / self.allowed
            self._progress(self._reported)

    def finish(self) -> None:
        if self._progress:
            self._progress(1.0)
