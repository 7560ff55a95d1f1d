from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset, Stop
from equipment.web.forms import AssetField, RecordForm


class StopForm(RecordForm):
    renewed = forms.CharField(
        label=_("Renews"),
        required=False,
        widget=forms.Textarea,
        help_text=_(
            "Asset codes, one a line. These assets, and every part under them, leave the stop "
            "as new."
        ),
    )

    class Meta:
        model = Stop
        fields = ["asset", "kind", "start", "end", "name", "category"]
        field_classes = {"asset": AssetField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            codes = self.instance.renews.order_by("code").values_list("code", flat=True)
            self.initial["renewed"] = "\n".join(codes)

    def clean_renewed(self) -> list[Asset]:
        codes = filter(None, map(str.strip, self.cleaned_data["renewed"].splitlines()))
        return [AssetField().clean(code) for code in codes]


class BulkEditForm(RecordForm):
    """A field that is left empty stays as it is on every asset."""

    class Meta:
        model = Asset
        fields = [
            "parent", "type", "installed", "retired", "strategy", "interval", "reliability",
            "trade", "job_cost", "failure_cost", "job_hours", "lead_days", "needs_stop",
            "criticality",
        ]  # fmt: skip
        field_classes = {"parent": AssetField}

    clear = forms.ChoiceField(
        label=_("Clear a field"),
        required=False,
        choices=[("", ""), *((n, getattr(Asset, n).field.verbose_name) for n in Meta.fields)],
    )

    def changes(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        cleared = values.pop("clear")
        changes = {name: value for name, value in values.items() if value not in (None, "")}
        return changes | ({cleared: getattr(Asset, cleared).field.get_default()} if cleared else {})
