"""Checked values out of the caller's dictionaries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

import numpy as np

from equipment.phrases import Refusal
from reliability.maths.arrays import FloatArray, IntArray

_LARGEST = 1e18


@dataclass(frozen=True)
class Fields:
    """A dictionary, and its place in the problem for the sake of error messages."""

    values: Mapping[str, Any]
    place: str = ""

    @classmethod
    def of(cls, values: Any, place: str = "") -> Self:
        if not isinstance(values, Mapping):
            raise Refusal("Give a dictionary of named values.").at(place or "problem")
        return cls(values, place)

    def __contains__(self, name: str) -> bool:
        return self.values.get(name) is not None

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise Refusal("This value is missing. Add it.").at(self.path(name))
        return self.values[name]

    def get(self, name: str, default: Any) -> Any:
        value = self.values.get(name)
        return default if value is None else value

    def path(self, name: str) -> str:
        return f"{self.place}.{name}" if self.place else name

    def records(self, name: str) -> list[Self]:
        records = self.get(name, [])
        if isinstance(records, str) or not isinstance(records, Sequence | np.ndarray):
            raise Refusal("Give a list.").at(self.path(name))
        return [self.of(record, f"{self.path(name)}[{i}]") for i, record in enumerate(records)]

    def key(self, name: str) -> str | int:
        value = self[name]
        value = value.item() if isinstance(value, np.generic) else value
        if not isinstance(value, str | int):
            raise Refusal("Give text or a whole number.").at(self.path(name))
        return value

    def whole(self, name: str, least: int, most: int) -> int:
        value: Any = self[name]
        if not isinstance(value, Real) or not least <= float(value) <= most or value % 1:
            raise Refusal("Give a whole number from {least} to {most}.", least=least, most=most).at(
                self.path(name)
            )
        return int(float(value))

    def amount(self, name: str) -> float:
        value = self[name]
        if not isinstance(value, Real) or not 0 <= float(value) < _LARGEST:
            raise Refusal("Give a number that is zero or more.").at(self.path(name))
        return float(value)

    def numbers(self, name: str, *, blanks: bool = False) -> FloatArray:
        """With `blanks`, None, NaN and infinity are all read as infinity."""
        listed = self[name]
        try:
            values = np.array(listed, dtype=float)
        except (TypeError, ValueError, OverflowError):
            values = None
        if values is None or values.ndim != 1:
            raise Refusal("Give a list of numbers.").at(self.path(name))
        usable = np.abs(values) < _LARGEST
        if not usable.all():
            if not blanks or (values[~usable] < np.inf).any():
                place = f"{self.path(name)}[{usable.argmin()}]"
                raise Refusal("Give a finite number below 10¹⁸.").at(place)
            values[~usable] = np.inf
        return values

    def each_period(self, name: str, periods: int, *, blanks: bool = False) -> FloatArray:
        """One amount for each period; a single number holds for all of them."""
        if isinstance(self[name], Real):
            return np.full(periods, self.amount(name))
        values = self.numbers(name, blanks=blanks)
        if len(values) != periods:
            raise Refusal(
                "Give one value for each period: {periods}, not {count}.",
                periods=periods,
                count=len(values),
            ).at(self.path(name))
        if (values < 0).any():
            place = f"{self.path(name)}[{values.argmin()}]"
            raise Refusal("Give a number that is zero or more.").at(place)
        return values

    def some_periods(self, name: str, periods: int) -> IntArray:
        values = self.numbers(name)
        if ((values < 0) | (values >= periods) | (values % 1 != 0)).any():
            raise Refusal("Periods are whole numbers from 0 to {last}.", last=periods - 1).at(
                self.path(name)
            )
        return values.astype(np.intp)
