"""What the apps above tell `equipment` when they start, since it cannot import them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from equipment.models import Event, Reading
from equipment.phrases import Phrase


class Parameters(Protocol):
    """A life model's declaration of its parameters. Both checks raise `Refusal`."""

    @property
    def model_fields(self) -> Mapping[str, Any]: ...

    def parse(self, values: Any) -> Any: ...

    def check_given(self, values: Mapping[str, Any]) -> None: ...


life_models: dict[str, Parameters] = {}
life_model_labels: dict[str, Phrase] = {}
choice_labels: dict[str, Any] = {}
"""The words for the choices among life models' parameters."""

reading_doubts: list[Callable[[Reading], Phrase | None]] = []
"""Each says why a valid reading, saved or not, is unlikely."""

batch_doubts: list[Callable[[Sequence[Reading]], dict[int, Phrase]]] = []
"""The same for many saved readings at once, by their ids."""

event_guards: list[Callable[[Event], None]] = []
"""Each raises `Refusal` if a stored event may not be changed."""

when_stale: list[Callable[[set[int]], None]] = []
"""Each is called inside a transaction that made these assets stale, and only queues work."""
