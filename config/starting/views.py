from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from config.starting.machines import TEMPLATES, add_machine
from equipment.access import Ability, requires
from equipment.models import fields
from equipment.web.forms import AssetField, form_page, posted


class MachineForm(forms.Form):
    template = forms.ChoiceField(
        choices=[(key, template.title) for key, template in TEMPLATES.items()]
    )
    code = forms.CharField(
        label=_("Code"), max_length=40, help_text=_("Its parts' codes will begin with it.")
    )
    name = forms.CharField(label=_("Name"), max_length=fields.NAME_LENGTH)
    installed = forms.DateField(
        label=_("Installed"),
        initial=timezone.localdate,
        help_text=_("Its parts' ages run from this day, until you record their replacements."),
    )
    parent = AssetField(label=_("Part of"), required=False)
    usage_per_day = forms.FloatField(
        label=_("Usage per day"),
        required=False,
        validators=[fields.not_negative],
        help_text=_(
            "Running hours, or a furnace's tappings. It stands in until the meter is read."
        ),
    )


@requires(Ability.EDIT)
def from_template(request: HttpRequest) -> HttpResponse:
    form = MachineForm(posted(request))

    def save() -> str:
        values = dict(form.cleaned_data)
        return add_machine(TEMPLATES[values.pop("template")], **values).get_absolute_url()

    return form_page(
        request,
        form,
        save,
        done=_("The machine is added. Its parameters and costs are examples: put in your own."),
        template="starting/template.html",
        title=_("Start from a template"),
        submit=_("Add the machine"),
        back=reverse("tree"),
        templates=TEMPLATES,
    )
