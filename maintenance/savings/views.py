from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from equipment.access import Ability, requires
from equipment.web.forms import AssetField, form_page, posted
from maintenance.plans.fingerprints import fingerprint
from maintenance.savings import findings
from maintenance.savings.models import Simulation
from maintenance.savings.simulating import MOST_PART_YEARS, MOST_YEARS
from maintenance.savings.tasks import start_simulating

_EARLIER_SHOWN = 10


class _SimulationForm(forms.Form):
    under = AssetField(
        label=_("Shop or machine"), required=False, help_text=_("Left empty: the whole plant.")
    )
    years = forms.IntegerField(
        label=_("Years"),
        min_value=1,
        max_value=MOST_YEARS,
        initial=5,
        help_text=format_lazy(_("Parts times years may be {most} at most."), most=MOST_PART_YEARS),
    )


@requires(Ability.VIEW)
def savings(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    shown = Simulation.objects.first() if pk is None else get_object_or_404(Simulation, pk=pk)
    context: dict[str, object] = {"title": _("What it saves"), "simulation": shown}
    if shown:
        context |= {
            "outdated": shown.fingerprint != fingerprint(),
            "verdicts": findings.verdicts(shown.comparison),
            "measures": findings.measures_table(shown.comparison),
            "differences": findings.differences_table(shown.comparison),
            "charts": [
                findings.cost_chart(shown.comparison),
                findings.saving_chart(shown.comparison),
            ],
            "others": Simulation.objects.exclude(pk=shown.pk)[:_EARLIER_SHOWN],
        }
    return render(request, "savings/savings.html", context)


@requires(Ability.EDIT)
def new_simulation(request: HttpRequest) -> HttpResponse:
    form = _SimulationForm(posted(request), initial={"under": request.GET.get("under")})
    return form_page(
        request,
        form,
        lambda: start_simulating(**form.cleaned_data).get_absolute_url(),
        title=_("Simulate the plant"),
        lead=_("It takes a minute or two, and changes neither the records nor the plan."),
        submit=_("Simulate"),
        back=reverse("savings"),
    )
