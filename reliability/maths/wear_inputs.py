"""What is known about a part's wear before its own readings."""

from typing import Self

from pydantic import model_validator

from equipment.phrases import Refusal, gettext_noop
from reliability.maths.inputs import Inputs, param

_VALUE = gettext_noop("unit of the readings")
_RATE = gettext_noop("per unit of life")
# Far beyond any measurement, and small enough for its square to stay finite.
HUGE = 1e30


class WearPrior(Inputs):
    """X(t) = a + K·t + σW·B(t), read with noise of σM. The rate K counts towards the limit."""

    initial_mean: float = param(
        gettext_noop("Initial value"),
        0.0,
        unit=_VALUE,
        help=gettext_noop("The value on a new part: 0 for wear, the full wall for thickness."),
        ge=-HUGE,
        le=HUGE,
    )
    initial_sd: float = param(
        gettext_noop("Scatter of the initial value"),
        0.0,
        unit=_VALUE,
        help=gettext_noop("Standard deviation among new parts."),
        ge=0,
        le=HUGE,
    )
    rate_mean: float = param(
        gettext_noop("Wear rate"),
        unit=_RATE,
        help=gettext_noop("For a falling quantity such as thickness, the loss."),
        gt=0,
        le=HUGE,
    )
    rate_sd: float | None = param(
        gettext_noop("Scatter of the wear rate"),
        None,
        unit=_RATE,
        help=gettext_noop(
            "Standard deviation among parts. Left empty, it is 0 for a part with no readings, "
            "and otherwise half the rate, so that the readings can correct it."
        ),
        ge=0,
        le=HUGE,
    )
    wander_sd: float = param(
        gettext_noop("Wander"),
        0.0,
        unit=_VALUE,
        help=gettext_noop("How far the true value strays from its line in one unit of life."),
        ge=0,
        le=HUGE,
    )
    measurement_sd: float | None = param(
        gettext_noop("Measurement error"),
        None,
        unit=_VALUE,
        help=gettext_noop(
            "Standard deviation of one reading. Left empty, it follows the scatter of the readings."
        ),
        ge=0,
        le=HUGE,
    )


class LinearWear(WearPrior):
    limit: float = param(
        gettext_noop("Limit"),
        unit=_VALUE,
        help=gettext_noop("The value at which the part is worn out."),
        ge=-HUGE,
        le=HUGE,
    )
    sudden_rate: float = param(
        gettext_noop("Rate of sudden failures"),
        0.0,
        unit=_RATE,
        help=gettext_noop("Failures that come with no warning from wear."),
        ge=0,
        le=HUGE,
    )

    @model_validator(mode="after")
    def _has_room_to_wear(self) -> Self:
        check_allowance(self, self.limit)
        return self

    @property
    def falling(self) -> bool:
        return self.limit < self.initial_mean

    @property
    def nominal_life(self) -> float:
        return abs(self.limit - self.initial_mean) / self.rate_mean


class WearPart(LinearWear):
    """The parameters of the `linear-wear` life model."""

    quantity: str = param(
        gettext_noop("Quantity"),
        "",
        help=gettext_noop(
            "The readings to follow. Left empty: wear, or thickness if the limit is below the "
            "initial value."
        ),
    )
    learn: bool = param(
        gettext_noop("Learn from the fleet"),
        True,
        help=gettext_noop("Replace these values once enough parts of the type have readings."),
    )

    @property
    def followed(self) -> str:
        """The quantity whose readings govern the part."""
        return self.quantity.strip() or ("thickness" if self.falling else "wear")


class Bend(Inputs):
    """The scales on which a bent path is straight.

    Age is raised to `time_power`. The value's distance from `origin` takes a Box-Cox transform
    with `value_power` between `low` and `high`, and goes on straight outside them.
    """

    time_power: float = 1.0
    value_power: float = 1.0
    origin: float = -1.0
    low: float = 0.0
    high: float = 0.0


class LearnedPrior(WearPrior):
    """A prior on the scales of `bend`. Its forecast is Student's t with `freedom` degrees."""

    # Powers of age and value may carry these past the bounds on what a user types.
    initial_mean: float
    initial_sd: float
    rate_mean: float
    rate_sd: float
    wander_sd: float
    measurement_sd: float
    bend: Bend
    freedom: float
    siblings: int


def check_allowance(prior: WearPrior, limit: float) -> None:
    if abs(limit - prior.initial_mean) < 1 / HUGE:
        raise Refusal(
            "The limit equals the initial value, which leaves nothing to wear. Change one of them."
        ).at("limit")
