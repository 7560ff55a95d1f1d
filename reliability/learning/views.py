from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import urlencode

import numpy as np
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from equipment import operations
from equipment.access import Ability, requires
from equipment.models import PartType
from equipment.phrases import Phrase, Refusal
from equipment.terms import LARGEST_NUMBER
from equipment.web.charts import Link
from equipment.web.forms import form_page
from reliability.learning import backtests, charts, fits, tasks
from reliability.learning.lives import Evidence, design_medians, evidence, type_settings
from reliability.learning.models import AcceptedFit, StoredBacktest
from reliability.learning.siblings import WEAR_MODEL
from reliability.maths.backtest import SHARES, Backtest
from reliability.maths.distributions import FAMILIES
from reliability.maths.fitting import Fits
from reliability.maths.life_models import LIFE_MODELS

_MOST_ROWS = 300
# Fits whose AIC is within this of the best one's suit the data about as well.
_CLOSE_AIC = 2


class _FitForm(forms.Form):
    family = forms.CharField(required=False, widget=forms.HiddenInput)
    since = forms.DateField(
        label=_("Records are complete from"),
        required=False,
        help_text=_(
            "Give it if parts were installed before failures began to be recorded. "
            "Their lives then count only from that day."
        ),
    )

    def chosen(self) -> tuple[str, date | None]:
        self.is_valid()
        return self.cleaned_data.get("family", ""), self.cleaned_data.get("since")


class _BacktestForm(forms.Form):
    limit = forms.FloatField(
        label=_("Limit"),
        min_value=-LARGEST_NUMBER,
        max_value=LARGEST_NUMBER,
        help_text=_("If parts are renewed before their limit, test on a value that they do pass."),
    )


@dataclass(frozen=True)
class _Estimate:
    value: float
    low: float
    high: float


@requires(Ability.VIEW)
def fit(request: HttpRequest, pk: int) -> HttpResponse:
    kind = get_object_or_404(PartType, pk=pk)
    accepted = AcceptedFit.objects.filter(type=kind).first()
    kept = {"family": accepted.family, "since": accepted.records_since} if accepted else {}
    form = _FitForm(request.GET or kept)
    family, since = form.chosen()
    found = evidence(kind, timezone.localdate(), since)
    context: dict[str, Any] = {
        "kind": kind,
        "form": form,
        "accepted": accepted,
        "accepted_name": accepted and LIFE_MODELS[accepted.family].label,
        "suspended": accepted and not accepted.suits(kind),
        "evidence": found,
        "survivors": len(found.observed) - len(found.failures),
        "lives": _lives_table(found),
    }
    try:
        context |= _offered(kind, found, family)
    except Refusal as refusal:
        context["obstacle"] = refusal.phrase
    return render(request, "learning/fit.html", context)


@requires(Ability.APPROVE)
@require_POST
def accept(request: HttpRequest, pk: int) -> HttpResponse:
    kind, form = get_object_or_404(PartType, pk=pk), _FitForm(request.POST)
    try:
        if not form.is_valid():
            raise Refusal("The date is not valid. Choose it again.")
        fits.accept(kind, *form.chosen())
        messages.success(request, gettext("The fit is accepted. Its parts are being reassessed."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("type-fit", pk)


@requires(Ability.APPROVE)
@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        fits.withdraw(get_object_or_404(PartType, pk=pk))
        messages.success(request, gettext("The fit is withdrawn. Its parts are being reassessed."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("type-fit", pk)


@requires(Ability.VIEW)
def backtest(request: HttpRequest, pk: int) -> HttpResponse:
    kind = get_object_or_404(PartType, pk=pk)
    form = _BacktestForm(initial={"limit": kind.parameters.get("limit")})
    return render(request, "learning/backtest.html", _tested(kind) | {"form": form})


@requires(Ability.EDIT)
@require_POST
def start_backtest(request: HttpRequest, pk: int) -> HttpResponse:
    kind, form = get_object_or_404(PartType, pk=pk), _BacktestForm(request.POST)

    def start() -> str:
        title = Phrase("Back-test of {name}", name=str(kind))
        run = operations.start(tasks.run_backtest, title, type_id=pk, **form.cleaned_data)
        return run.get_absolute_url()

    return form_page(request, form, start, template="learning/backtest.html", **_tested(kind))


def _offered(kind: PartType, found: Evidence, family: str) -> dict[str, Any]:
    ranked = fits.offer(kind, found)
    settings = type_settings(kind, found.unit)
    rows = {each.family: _fit_row(each, ranked[0], settings.reliability, found) for each in ranked}
    plotted = sorted(ranked, key=lambda each: each.family != family)
    return {
        "ranking": rows.values(),
        "chosen": rows[plotted[0].family],
        "unfitted": [LIFE_MODELS[name].label for name in FAMILIES if name not in rows],
        "level": settings.reliability,
        "design_median": found.design_median or design_medians([settings])[0],
        "chart": charts.probability_chart(found.lives(), plotted, found.unit),
    }


def _fit_row(each: Fits, best: Fits, level: float, found: Evidence) -> dict[str, Any]:
    def estimate(*columns: Any) -> _Estimate:
        return _Estimate(*np.ravel(columns).tolist())

    return {
        "family": each.family,
        "name": LIFE_MODELS[each.family].label,
        "query": urlencode({"family": each.family, "since": found.since or ""}),
        "aic": float(each.aic[0]),
        "best": each is best,
        "close": each.aic[0] - best.aic[0] < _CLOSE_AIC,
        "shape": estimate(each.shape, *each.shape_bounds()),
        "scale": estimate(each.scale, *each.scale_bounds()),
        "median": estimate(each.life.life(0.5), *each.life_bounds(0.5)),
        "guaranteed": estimate(each.life.life(level), *each.life_bounds(level)),
    }


def _lives_table(found: Evidence) -> dict[str, Any]:
    latest = sorted(found.observed, key=lambda life: (life.failed, life.end), reverse=True)
    return {
        "header": [_("Part"), _("From"), _("To"), _("Age"), _("Counted from age"), _("Failed")],
        "rows": [
            [
                Link(life.asset.code, life.asset.get_absolute_url()),
                *(life.start, life.end, life.age, life.entry, life.failed),
            ]
            for life in latest[:_MOST_ROWS]
        ],
    }


def _tested(kind: PartType) -> dict[str, Any]:
    context = {"kind": kind, "wears": kind.life_model == WEAR_MODEL}
    stored = StoredBacktest.objects.filter(type=kind).first()
    if stored is None:
        return context
    result = backtests.result_of(stored)
    return context | {
        "stored": stored,
        "score": _score(result),
        "by_share": [(share, _score(result.at(share))) for share in SHARES],
        "lives": len(set(result.part)),
        "chart": charts.backtest_chart(result, stored.life_unit),
        "forecasts": _forecasts_table(stored, result),
    }


def _score(result: Backtest) -> dict[str, float]:
    return {
        "error": result.error(result.median),
        "held": result.held(),
        "rule": result.error(result.by_rates),
        "endless": int((~np.isfinite(result.median)).sum()),
        "unruled": int((~np.isfinite(result.by_rates)).sum()),
    }


def _forecasts_table(stored: StoredBacktest, result: Backtest) -> dict[str, Any]:
    numbers = [100 * result.share, result.life, result.median, result.guaranteed, result.by_rates]
    rows = []
    for place in np.argsort(result.part, kind="stable")[:_MOST_ROWS]:
        pk, code, start = stored.lives[result.part[place]]
        part = [Link(code, reverse("asset", args=[pk])), date.fromisoformat(start)]
        rows.append(part + [float(column[place]) for column in numbers])
    header = [_("Part"), _("From"), _("Share of life, %"), _("Real life"), _("Median forecast")]
    return {"header": [*header, _("Guaranteed life"), _("Corrosion-rate rule")], "rows": rows}
