"""Which input of linear wear, when improved, lengthens the guaranteed life most."""

from reliability.maths.wear import forecast
from reliability.maths.wear_inputs import LinearWear

IMPROVEMENT = 0.1


def improved_lives(part: LinearWear, level: float) -> tuple[float, dict[str, float]]:
    """The guaranteed life, and that with each input in turn a tenth better, the longest first.

    A better limit leaves a tenth more to wear. Inputs that are zero cannot improve.
    """
    better = {"limit": part.limit + IMPROVEMENT * (part.limit - part.initial_mean)}
    for name in ("rate_mean", "rate_sd", "initial_sd", "wander_sd", "sudden_rate"):
        if value := getattr(part, name):
            better[name] = value * (1 - IMPROVEMENT)
    variants = [part, *(part.model_copy(update={name: value}) for name, value in better.items())]
    limits, sudden = zip(*((each.limit, each.sudden_rate) for each in variants), strict=True)
    life, *lives = forecast(variants, limits, sudden_rate=sudden).life.life(level).tolist()
    return life, dict(sorted(zip(better, lives, strict=True), key=lambda pair: -pair[1]))
