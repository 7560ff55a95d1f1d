from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from equipment import records, search, tree
from equipment.access import Ability, requires
from equipment.models import Asset
from equipment.parts import Settings, settings_of
from equipment.web.forms import errors_onto, form_page, posted, report_outcome
from maintenance.strategies import choices, curves, factors, forms
from maintenance.strategies.advice import Advice, advise, inherited_scorings
from maintenance.strategies.models import Scoring, weights
from reliability.assessments.forecasts import parts_in_service
from reliability.maths.restoration import saving

_PARTS_A_PAGE = 25


@requires(Ability.VIEW)
def strategies(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Of every part, or of those under one asset."""
    root = get_object_or_404(Asset, pk=pk) if pk else None
    parts = parts_in_service(timezone.localdate()).order_by("code")
    parts = parts.filter(search.matching(request.GET.get("q", ""), "code", "name"))
    if root:
        parts = parts.filter(tree.under(root, "pk"))
    pages = Paginator(parts.values_list("pk", flat=True), _PARTS_A_PAGE)
    page = pages.get_page(request.GET.get("page"))
    advised = advise(list(page))
    context = {
        "title": _("Strategies"),
        "root": root,
        "page": page,
        "advised": [advised[pk] for pk in page if pk in advised],
    }
    return render(request, "strategies/list.html", context)


@requires(Ability.VIEW)
def strategy(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    advice = advise([pk]).get(pk)
    if advice is None:
        return redirect("strategies-under", pk)
    part = advice.forecast.settings
    context = {
        "title": _("Strategy"),
        "asset": asset,
        "advice": advice,
        "part": part,
        "form": forms.StrategyForm(initial={"strategy": advice.strategy or advice.present}),
        "scores": _scores(advice),
        "age_chart": curves.age_chart(advice),
        "restoring": _restoring(part),
    }
    return render(request, "strategies/part.html", context)


def _scores(advice: Advice) -> list[tuple[Any, int | None, bool]]:
    return [
        (label, advice.scores.get(name), name not in advice.given)
        for name, label in factors.FACTORS.items()
    ]


def _restoring(part: Settings) -> dict[str, float] | None:
    if part.restoration_cost is None or part.job_cost is None:
        return None
    gain = float(saving(part.restoration_cost, part.restored_life_share, part.job_cost)[0])
    return {"gain": gain, "same_life_cost": part.job_cost - gain}


@require_POST
@requires(Ability.APPROVE)
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    asset, form = get_object_or_404(Asset, pk=pk), forms.StrategyForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            choices.choose_strategy(asset, form.cleaned_data["strategy"])
    report_outcome(request, form, _("Saved. The next plan will follow it."))
    return redirect("strategy", pk)


@requires(Ability.APPROVE)
def score(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    advice = advise([pk]).get(pk)
    above = inherited_scorings([asset.parent_id])[asset.parent_id].scores if asset.parent_id else {}
    own = Scoring.objects.filter(asset=asset).first() or Scoring()
    known = (advice.from_records if advice else {}) | above
    form = forms.ScoringForm(posted(request), known, own.scores | {"supervised": own.supervised})
    back = reverse("strategy", args=[pk])

    def save() -> str:
        choices.save_scoring(asset, form.scores(), supervised=form.cleaned_data["supervised"])
        return back

    lead = _(
        "Score from 1, no concern, to 5, the greatest. Where you give no score, the machine's or "
        "the records' stands."
    )
    template = "strategies/factors.html"
    return form_page(request, form, save, template=template, title=str(asset), lead=lead, back=back)


@requires(Ability.APPROVE)
def weigh(request: HttpRequest) -> HttpResponse:
    form, back = forms.WeightsForm(posted(request), weights()), reverse("strategies")

    def save() -> str:
        choices.save_weights(form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        done=_("Saved."),
        template="strategies/factors.html",
        title=_("Weights of the factors"),
        lead=_("They hold for the whole plant."),
        back=back,
    )


@requires(Ability.VIEW)
def inspections(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    part = settings_of(asset)
    initial = {
        "inspection_hours": part.inspection_hours if part.inspection_needs_stop else 0,
        "inspection_cost": part.inspection_cost,
        "repair_cost": part.job_cost,
        "failure_cost": part.failure_cost,
    }
    form = forms.DelayForm(request.GET or None, initial=initial)
    context = {"title": _("Inspection interval"), "asset": asset, "part": part, "form": form}
    if form.is_valid():
        with errors_onto(form, atomic=False):
            context["intervals"], context["chart"] = curves.inspection_intervals(form.cleaned_data)
    return render(request, "strategies/inspections.html", context)


@require_POST
@requires(Ability.APPROVE)
def set_inspections(request: HttpRequest, pk: int) -> HttpResponse:
    asset, form = get_object_or_404(Asset, pk=pk), forms.IntervalForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            records.edit_assets([asset], {"inspection_days": form.cleaned_data["days"]})
    report_outcome(request, form, _("Saved. The next plan will follow it."))
    return redirect("strategy", pk)
