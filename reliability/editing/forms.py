from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset, PartType
from equipment.parts import Settings, settings_of
from equipment.phrases import Refusal
from equipment.terms import DAYS_PER_UNIT, USUAL_METERS, unit_name
from equipment.web.forms import AssetField, RecordForm
from reliability.input_forms import InputsForm
from reliability.maths.life_models import LIFE_MODELS

_LIFE = ["life_model", "life_unit", "duty", "reliability"]
_SECTIONS = {
    _("Strategy"): ["strategy", "interval", "cycle", "failure_cost", "severity"],
    _("The job"): ["action", "job_cost", "job_hours", "trade", "needs_stop", "lead_days"],
    _("Inspections"): [
        "inspection_cost", "inspection_hours", "inspection_needs_stop", "inspection_days",
    ],
    _("Restoration"): ["restoration_cost", "restored_life_share", "route"],
}  # fmt: skip
_SETTINGS = [*_LIFE, *(name for names in _SECTIONS.values() for name in names)]


class EntryForm(RecordForm):
    """A type's or an asset's own fields. `parameters()` is the form of its life model."""

    life_model = forms.ChoiceField(
        label=_("Life model"),
        required=False,
        choices=lambda: [("", "—"), *((n, str(m.label)) for n, m in LIFE_MODELS.items())],
    )
    units = {unit: unit_name(unit) for unit in (*DAYS_PER_UNIT, *USUAL_METERS)}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["life_unit"].widget.attrs |= {"list": "life-units", "autocomplete": "off"}
        # The preview is drawn before anything is saved, and must not take these out of range.
        for name in ("duty", "reliability"):
            self.fields[name].validators += self.instance._meta.get_field(name).validators
        self._stored = self.settings().life_model, self.instance.parameters

    def settings(self) -> Settings:
        """Of the part that the form describes, as far as it has been validated."""
        entry = self.instance
        return settings_of(entry if isinstance(entry, Asset) else Asset(type=entry))

    def parameters(self) -> InputsForm | None:
        """Call `is_valid` first. It also puts the parameters on the instance."""
        name = self.settings().life_model
        stored_name, stored = self._stored
        kept = stored if name == stored_name else {}
        form = None
        if name in LIFE_MODELS:
            self.instance.parameters = {}
            form = InputsForm(
                LIFE_MODELS[name].parameters,
                self.data if any(key.startswith(f"{name}-") for key in self.data) else None,
                initial=kept,
                inherited=self.settings().parameters,
                prefix=name,
                # A type may leave some to its assets.
                partial=isinstance(self.instance, PartType),
            )
            form.is_valid()
        self.instance.parameters = form.values if form and form.is_bound else kept
        return form

    def check_life(self, parameters: InputsForm | None) -> None:
        """Refuses a mistyped value of the life, which `settings` would take for an empty one."""
        for field in [*self.life(), *(parameters or [])]:
            if field.errors:
                raise Refusal("{name}: {cause}", name=field.label, cause=field.errors[0])

    def identity(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in _SETTINGS]

    def life(self) -> list[forms.BoundField]:
        return [self[name] for name in _LIFE]

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in _SECTIONS.items()]


class TypeForm(EntryForm):
    class Meta:
        model = PartType
        fields = ["code", "name", "external_id", *_SETTINGS]


class AssetForm(EntryForm):
    class Meta:
        model = Asset
        fields = [
            "code", "name", "parent", "type", "installed", "retired", "stop_cost", "criticality",
            "usage_per_day", "external_id", "structure", *_SETTINGS,
        ]  # fmt: skip
        field_classes = {"parent": AssetField}
