from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from equipment.models import Strategy, fields
from maintenance.strategies.factors import FACTORS, GROUPS, SCORES


class _FactorForm(forms.Form):
    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in group]) for title, group in GROUPS.items()]


class ScoringForm(_FactorForm):
    supervised = forms.BooleanField(label=_("Supervised by a regulator"), required=False)

    def __init__(self, data: Any, known: Mapping[str, int], initial: dict[str, Any]) -> None:
        """`known` scores stand where the planner gives none."""
        super().__init__(data, initial=initial)
        for name, label in FACTORS.items():
            empty = (
                gettext("%(score)s, filled in") % {"score": known[name]} if name in known else "—"
            )
            self.fields[name] = forms.TypedChoiceField(
                label=label,
                required=False,
                coerce=int,
                choices=[("", empty), *((score, score) for score in SCORES)],
            )

    def scores(self) -> dict[str, int]:
        return {name: self.cleaned_data[name] for name in FACTORS if self.cleaned_data[name]}


class WeightsForm(_FactorForm):
    def __init__(self, data: Any, weights: Mapping[str, float]) -> None:
        super().__init__(data)
        for name, label in FACTORS.items():
            self.fields[name] = forms.FloatField(
                label=label, initial=weights.get(name, 1), min_value=0, max_value=1000
            )


class StrategyForm(forms.Form):
    strategy = forms.ChoiceField(label=_("Strategy"), choices=Strategy.choices)


def _amount(label: Any, check: Any = fields.not_negative, help_text: Any = "") -> forms.FloatField:
    return forms.FloatField(label=label, validators=[check], help_text=help_text)


class DelayForm(forms.Form):
    defects = _amount(_("Defects a year"), fields.positive)
    delay = _amount(
        _("Mean delay, days"), fields.positive, _("From when a defect can be found to the failure.")
    )
    inspection_hours = _amount(_("Downtime of an inspection, hours"))
    failure_hours = _amount(_("Downtime of a failure, hours"))
    inspection_cost = _amount(_("Cost of an inspection"))
    repair_cost = _amount(_("Cost of mending a found defect"))
    failure_cost = _amount(_("Cost of a failure"))


class IntervalForm(forms.Form):
    days = forms.FloatField(required=False, min_value=1, validators=[fields.positive])
