"""What every calculator is: declared inputs that give a declared result, its words and charts."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.maths.inputs import Inputs, bare, param

# Products and squares of such numbers stay finite, and lives stay within the range searched.
SMALLEST, LARGEST = 1e-20, 1e20


@dataclass(frozen=True)
class About:
    name: str
    title: Phrase
    summary: Phrase
    formula: Phrase
    example: dict[str, Any]


class Figures(BaseModel):
    """Named results. They take NumPy values, and none may be NaN or infinite."""

    model_config = ConfigDict(allow_inf_nan=False, frozen=True, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _plain(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            many = get_origin(bare(cls.model_fields[str(info.field_name)].annotation)) is list
            return value.ravel().tolist() if many else value.item()
        if isinstance(value, list):
            return [str(item) if isinstance(item, Phrase) else item for item in value]
        return value


class Answer(Figures):
    columns: ClassVar[list[tuple[str, ...]]] = []
    """Lists of the same length, which a page shows side by side."""

    warnings: list[str] = param(gettext_noop("Warnings"), [])


class Calculator(Inputs):
    """A subclass declares its inputs as fields, `about`, and a `Result` class."""

    about: ClassVar[About]
    Result: ClassVar[Any]

    @abstractmethod
    def _calculate(self) -> Any: ...

    @abstractmethod
    def _in_words(self, result: Any) -> Phrase: ...

    @abstractmethod
    def _charts(self, result: Any) -> list[Chart]: ...

    @classmethod
    def run(cls, given: Any) -> dict[str, Any]:
        """From JSON's values to JSON's values."""
        return cls.parse(given).calculate().model_dump()

    def calculate(self) -> Answer:
        """The result, or a `Refusal` that says why there is none."""
        _check_sizes(self.model_dump(), "")
        try:
            with np.errstate(all="ignore"):
                return self._calculate()
        except ValidationError as error:
            fault = error.errors()[0]
            if fault["type"] != "finite_number":
                raise
            raise overflow(str(fault["loc"][0])) from None

    def explain(self, result: Answer) -> tuple[Phrase, list[Chart]]:
        with np.errstate(all="ignore"):
            return self._in_words(result), self._charts(result)


def overflow(name: str) -> Refusal:
    return Refusal(
        "With these inputs, “{name}” is too large or too small to compute. Check their units.",
        name=name,
    )


def unless_endless(value: Any) -> Any:
    """None in place of an infinite value, for a result that may have no end."""
    number = np.asarray(value).item()
    return None if math.isinf(number) else number


def _check_sizes(value: Any, path: str) -> None:
    if isinstance(value, dict | list | tuple):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check_sizes(inner, f"{path}.{step}" if path else str(step))
    elif isinstance(value, int | float) and value and not SMALLEST <= abs(value) <= LARGEST:
        raise Refusal(
            "{value} is outside the sizes that can be computed, 10⁻²⁰ to 10²⁰. Use another unit.",
            value=str(value)[:60],
        ).at(path)
