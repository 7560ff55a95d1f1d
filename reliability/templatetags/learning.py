from typing import Any

from django import template

from equipment.models import Event, PartType
from reliability.learning.fits import FEWEST_FAILURES
from reliability.learning.models import AcceptedFit, FleetPrior
from reliability.learning.siblings import WEAR_MODEL
from reliability.maths.life_models import LIFE_MODELS
from reliability.maths.wear import course, forecast
from reliability.maths.wear_inputs import LearnedPrior

register = template.Library()


@register.inclusion_tag("learning/panel.html")
def learning_panel(kind: PartType) -> dict[str, Any]:
    accepted = AcceptedFit.objects.filter(type=kind).first()
    wears = kind.life_model == WEAR_MODEL
    fleet = FleetPrior.objects.filter(type=kind).first() if wears else None
    return {
        "kind": kind,
        "accepted": accepted,
        "accepted_name": accepted and LIFE_MODELS[accepted.family].label,
        "suspended": accepted and not accepted.suits(kind),
        "failures": Event.objects.filter(asset__type=kind, kind="failure").count(),
        "needed": FEWEST_FAILURES,
        "wears": wears,
        "fleet": fleet,
        "wear": _wear(LearnedPrior(**fleet.prior), fleet.limit)
        if fleet and fleet.prior and fleet.limit is not None
        else None,
    }


def _wear(prior: LearnedPrior, limit: float) -> dict[str, Any]:
    median, guaranteed = forecast([prior], limit).life.life([0.5, 0.9]).tolist()
    return {
        "prior": prior,
        "median": median,
        "guaranteed": guaranteed,
        "course": course(prior, limit),
    }
