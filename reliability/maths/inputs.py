"""One declaration of a method's inputs gives its validation, its API schema and its form."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from equipment.phrases import Refusal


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

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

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
    def _refusal(cls, errors: list[ErrorDetails]) -> Refusal:
        # A misspelt name also leaves the right one missing, and the misspelling is the cause.
        error = min(errors, key=lambda e: e["type"] != "extra_forbidden")
        if error["type"] == "extra_forbidden" and len(error["loc"]) == 1:
            refusal = Refusal("Unknown name. Use one of: {names}.", names=list(cls.model_fields))
        else:
            refusal = _cause(error)
        place = [*map(str, error["loc"]), refusal.field]
        return refusal.at(".".join(filter(None, place)))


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
        "finite_number": Refusal("{value} is not a finite number.", value=value),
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
