"""The twenty factors. Each scores from 1, no concern, to 5, the greatest."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

SCORES = range(1, 6)

CONSEQUENCES = {
    "lost_output": _("Lost output or quality"),
    "harm": _("Harm to people or the environment"),
    "extra_cost": _("A failure's extra cost"),
    "no_standby": _("No standby"),
    "repair_time": _("Repair time"),
    "lost_capacity": _("Lost capacity of the line"),
    "piling_up": _("Stock piling up"),
}
GROUPS: dict[Any, dict[str, Any]] = {
    _("Age"): {"age": _("Age against its norm"), "depreciation": _("Depreciation")},
    _("Use"): {
        "output": _("Output since overhaul against plan"),
        "overloads": _("Running outside its limits"),
        "deferrals": _("Deferred repairs"),
    },
    _("Inspections"): {
        "maker_findings": _("The maker's findings"),
        "own_findings": _("The shop's own findings"),
    },
    _("Reliability"): {
        "failures": _("Failures in the last year"),
        "design": _("Low reliability by design"),
    },
    _("Consequences"): CONSEQUENCES,
    _("Support"): {
        "diagnosis": _("Hard to find the cause"),
        "spares": _("Spares' quality and lead time"),
        "experts": _("Need for outside experts"),
        "hidden_condition": _("Hard to judge its condition"),
    },
}
FACTORS = {name: label for group in GROUPS.values() for name, label in group.items()}


def weighted_mean(
    scores: Mapping[str, int], weights: Mapping[str, float], among: Mapping[str, Any] = FACTORS
) -> float | None:
    """Over the factors that have a score. A weight is 1 unless given."""
    pairs = [(score, weights.get(name, 1.0)) for name, score in scores.items() if name in among]
    total = sum(weight for _score, weight in pairs)
    return sum(score * weight for score, weight in pairs) / total if total else None
