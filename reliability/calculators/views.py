from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from equipment.access import Ability, requires
from equipment.phrases import Refusal
from equipment.web.forms import posted
from reliability.calculators.display import shown
from reliability.calculators.registry import CALCULATORS, TOPICS
from reliability.input_forms import InputsForm


@requires(Ability.VIEW)
def calculators(request: HttpRequest) -> HttpResponse:
    topics = [(title, [each.about for each in topic]) for title, topic in TOPICS.items()]
    context = {
        "title": _("Calculators"),
        "lead": _("The formulas behind the assessments, on values of your own. Nothing is stored."),
        "topics": topics,
    }
    return render(request, "calculators/list.html", context)


@requires(Ability.VIEW)
def calculator(request: HttpRequest, name: str) -> HttpResponse:
    if name not in CALCULATORS:
        raise Http404
    inputs = CALCULATORS[name]
    about, result = inputs.about, None
    example = _with_names_translated(about.example)
    form = InputsForm(inputs, posted(request), initial=example)
    if not form.is_bound or form.is_valid():
        try:
            result = shown(inputs.parse(form.values if form.is_bound else example))
        except Refusal as refusal:
            form.refuse(refusal)
    context = {"title": about.title, "lead": about.summary, "about": about}
    return render(request, "calculators/page.html", context | {"form": form, "result": result})


def _with_names_translated(example: Any) -> Any:
    if isinstance(example, list):
        return [_with_names_translated(each) for each in example]
    if isinstance(example, dict):
        return {
            key: _(value) if key == "name" else _with_names_translated(value)
            for key, value in example.items()
        }
    return example
