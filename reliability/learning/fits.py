"""A type's fitted life: offered from five failures, and in force once a planner accepts it."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from equipment import journal, locks, records
from equipment.models import Change, PartType
from equipment.phrases import Phrase, Refusal
from reliability.assessments.results import Forecast
from reliability.learning.lives import Evidence, design_medians, evidence, type_settings
from reliability.learning.models import AcceptedFit
from reliability.learning.siblings import WEAR_MODEL
from reliability.maths.fitting import Fits, fit_one, ranking
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.life_models.families import ShapeAndScale
from reliability.maths.life_models.linear_wear import paths
from reliability.maths.wear_inputs import WearPart

FEWEST_FAILURES = 5


def offer(kind: PartType, found: Evidence) -> list[Fits]:
    """The fits that a planner may accept, the best first; or a `Refusal` that says why none."""
    if len(found.failures) < FEWEST_FAILURES:
        raise Refusal(
            "There is not enough data. Failures at a known age: {count} of the {needed} needed.",
            count=len(found.failures),
            needed=FEWEST_FAILURES,
        )
    if kind.life_model == "shell-fatigue":
        raise Refusal("A shell's life follows its cracks and dead coolers, which a fit would hide.")
    return ranking(found.lives()) or [fit_one("weibull", found.lives())]


def accept(kind: PartType, family: str, since: date | None = None) -> AcceptedFit:
    """Fits today's records. A type with no life model or unit takes the fit's as its own."""
    today = timezone.localdate()
    found = evidence(kind, today, since)
    fit = next((each for each in offer(kind, found) if each.family == family), None)
    if fit is None:
        raise Refusal("These lives have no fit of that distribution. Choose one that is listed.")
    accepted = AcceptedFit(
        type=kind,
        family=family,
        shape=float(fit.shape[0]),
        scale=float(fit.scale[0]),
        life_unit=found.unit,
        failures=len(found.failures),
        records_since=since,
        last_failure=max(life.end for life in found.failures),
        design_median=found.design_median,
        accepted=today,
        accepted_by=journal.actor(),
    )
    with transaction.atomic():
        withdraw(kind)
        accepted.filled = _gaps(kind, accepted)
        _set(kind, accepted.filled)
        accepted.life_model = kind.life_model
        records.write(accepted)
        records.mark_stale(kind.assets.values_list("pk", flat=True))
    return accepted


@transaction.atomic
def withdraw(kind: PartType) -> None:
    """Back to the design model, and to none if the fit had supplied it and nobody changed that."""
    locks.serialise("register")
    kind.refresh_from_db()
    accepted = AcceptedFit.objects.filter(type=kind).first()
    if accepted is None:
        return
    if all(getattr(kind, name) == value for name, value in accepted.filled.items()):
        blank = PartType()
        # Intervals may have been given in the unit meanwhile, so it stays.
        _set(kind, {name: getattr(blank, name) for name in accepted.filled.keys() - {"life_unit"}})
    values = {"type": (kind.pk, None), "family": (accepted.family, None)}
    journal.note(AcceptedFit, Change.Action.DELETED, [accepted.pk], values=values)
    accepted.delete()
    records.mark_stale(kind.assets.values_list("pk", flat=True))


def apply(fit: AcceptedFit, kind: PartType, parts: Sequence[Forecast]) -> None:
    """Sets `fitted` on the parts that the fit governs, scaled back to each one's load."""
    if not fit.suits(kind):
        return
    parts = [
        part
        for part in parts
        if (part.settings.life_model, part.settings.life_unit) == (fit.life_model, fit.life_unit)
    ]
    settings = [type_settings(kind, fit.life_unit), *(part.settings for part in parts)]
    typical, *medians = design_medians(settings)
    reference = fit.design_median or typical
    note = Phrase(
        "Its life is fitted to {count} failures of its type: {name}, accepted on {day}.",
        count=fit.failures,
        name=LIFE_MODELS[fit.family].label,
        day=fit.accepted,
    )
    for part, own in zip(parts, medians, strict=True):
        if (reference and not own) or (own and _follows_readings(part)):
            continue
        load = own / reference if own and reference else 1
        part.fitted = fit.family, ShapeAndScale(shape=fit.shape, scale=fit.scale * load)
        part.notes.append(note)


def _follows_readings(part: Forecast) -> bool:
    if part.settings.life_model != WEAR_MODEL:
        return False
    measured = paths(part.history, WearPart.parse(part.settings.parameters))
    return any(path.start == part.history.starts[-1] for path in measured)


def _gaps(kind: PartType, fit: AcceptedFit) -> dict[str, Any]:
    gaps: dict[str, Any] = {} if kind.life_unit else {"life_unit": fit.life_unit}
    if not kind.life_model and not kind.parameters:
        gaps |= {"life_model": fit.family, "parameters": {"shape": fit.shape, "scale": fit.scale}}
    return gaps


def _set(kind: PartType, values: dict[str, Any]) -> None:
    for name, value in values.items():
        setattr(kind, name, value)
    if values:
        records.save_type(kind)
