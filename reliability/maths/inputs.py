"""One declaration of a method's inputs gives its validation, its API schema and its form."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Self, Union, get_args, get_origin

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_core import ErrorDetails

from equipment.phrases import Refusal
from reliability.maths.arrays import FloatArray

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Level = Annotated[float, Field(gt=0, lt=1)]


def param(label: str, default: Any = ..., *, unit: str = "", help: str = "", **limits: Any) -> Any:
    """A field of `Inputs`. Mark `label`, `unit` and `help` with `gettext_noop`.

    `limits` are pydantic's: `gt`, `ge`, `lt`, `le`, `min_length`, `max_length`.
    """
    return Field(
        default,
        title=label,
        description=help or None,
        json_schema_extra={"x-unit": unit} if unit else None,
        **limits,
    )


class Inputs(BaseModel):
    """Checks across fields go in a `model_validator` that raises `Refusal`."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _as_declared(cls, value: Any, info: ValidationInfo) -> Any:
        return _shaped(value, _kinds(cls)[str(info.field_name)])

    @classmethod
    def parse(cls, values: Any) -> Self:
        """The validated inputs, or a `Refusal` that names the first input at fault."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise cls._refusal(error.errors()) from None

    @classmethod
    def check_given(cls, values: Mapping[str, Any]) -> None:
        """As `parse`, but inputs may be missing: a type can leave some to its assets."""
        try:
            cls.model_validate(values)
        except ValidationError as error:
            faults = [e for e in error.errors() if e["type"] != "missing" or len(e["loc"]) > 1]
            if faults:
                raise cls._refusal(faults) from None

    @classmethod
    def as_read(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """Stored values, in which a sheet's "no" or "100 140" has become what it stands for."""
        kinds = _kinds(cls)
        return {name: _as_read(value, kinds.get(name)) for name, value in values.items()}

    @classmethod
    def _refusal(cls, errors: list[ErrorDetails]) -> Refusal:
        # A misspelt name also leaves the right one missing, and the misspelling is the cause.
        error = min(errors, key=lambda e: e["type"] != "extra_forbidden")
        if error["type"] == "extra_forbidden" and len(error["loc"]) == 1:
            refusal = Refusal("Unknown name. Use one of: {names}.", names=list(cls.model_fields))
        else:
            refusal = _cause(error)
        place = [*map(str, error["loc"]), refusal.field]
        return refusal.at(".".join(filter(None, place)))


def column(parts: Iterable[Inputs], name: str) -> FloatArray:
    """One input of many parts as an array, with NaN where it is not given."""
    return np.array([getattr(part, name) for part in parts], dtype=np.float64)


def bare(annotation: Any) -> Any:
    """The type without its limits, and without `| None`."""
    if get_origin(annotation) is Annotated:
        return bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        kinds = [kind for kind in get_args(annotation) if kind is not NoneType]
        return bare(kinds[0]) if len(kinds) == 1 else annotation
    return annotation


def split_numbers(text: str) -> list[str]:
    """The items of a typed list. A comma parts them, unless it can be a decimal comma."""
    items: list[str] = []
    for word in re.split(r"[\s;]+", text.strip("[]() ")):
        word = word.strip(",")
        items += word.split(",") if "." in text or word.count(",") > 1 else [word]
    return [item for item in items if item]


@cache
def _kinds(inputs: type[Inputs]) -> dict[str, Any]:
    return {name: bare(field.annotation) for name, field in inputs.model_fields.items()}


def _shaped(value: Any, kind: Any) -> Any:
    """Reads a list as a sheet gives it, and keeps true and false from passing as 1 and 0."""
    if kind is float or kind is int:
        return str(value).lower() if isinstance(value, bool) else value
    if get_origin(kind) not in (list, tuple):
        return value
    item = bare(get_args(kind)[0])
    if item in (float, int) and isinstance(value, str):
        value = split_numbers(value)
    elif item in (float, int) and isinstance(value, int | float):
        value = [value]
    return [_shaped(each, item) for each in value] if isinstance(value, list | tuple) else value


def _as_read(value: Any, kind: Any) -> Any:
    if kind is bool:
        with suppress(ValidationError):
            return TypeAdapter(bool).validate_python(value)
    return _shaped(value, kind)


def _cause(error: ErrorDetails) -> Refusal:
    given, context = error["input"], error.get("ctx", {})
    if isinstance(context.get("error"), Refusal):
        return context["error"]
    value = given if isinstance(given, float) else str(given)[:60]
    bound = next(iter(context.values()), "")
    causes = {
        "missing": Refusal("A value is required."),
        "extra_forbidden": Refusal("Unknown name."),
        "greater_than": Refusal("{value} must be above {bound}.", value=value, bound=bound),
        "greater_than_equal": Refusal(
            "{value} must be at least {bound}.", value=value, bound=bound
        ),
        "less_than": Refusal("{value} must be below {bound}.", value=value, bound=bound),
        "less_than_equal": Refusal("{value} must be at most {bound}.", value=value, bound=bound),
        "literal_error": Refusal("“{value}” is not one of {bound}.", value=value, bound=bound),
        "too_short": Refusal("Give at least {count} values.", count=context.get("min_length")),
        "too_long": Refusal("Give at most {count} values.", count=context.get("max_length")),
        "finite_number": Refusal("{value} is not a finite number.", value=str(given)[:60]),
        "float": Refusal("“{value}” is not a number.", value=value),
        "int": Refusal("“{value}” is not a whole number.", value=value),
        "bool": Refusal("“{value}” is neither true nor false.", value=value),
        "string": Refusal("Text is expected."),
        "list": Refusal("A list is expected."),
        "tuple": Refusal("A list is expected."),
        "model": Refusal("An object of named values is expected."),
    }
    kind = error["type"]
    other = Refusal("Not valid: {cause}.", cause=error["msg"])
    return causes.get(kind) or causes.get(kind.split("_")[0]) or other
