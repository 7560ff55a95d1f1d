"""The pages of crews and yearly budgets."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment.access import Ability, requires
from equipment.web.forms import form_page, posted
from maintenance.plans import limits
from maintenance.plans.forms import BudgetForm, CrewForm
from maintenance.plans.models import Budget, Crew


@requires(Ability.VIEW)
def crews(request: HttpRequest) -> HttpResponse:
    context = {"crews": Crew.objects.all(), "budgets": Budget.objects.all()}
    return render(request, "plans/crews.html", {"title": _("Crews and budget"), **context})


@requires(Ability.EDIT)
def edit_crew(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    form = CrewForm(posted(request), instance=get_object_or_404(Crew, pk=pk) if pk else None)
    return _edit(request, form, _("Crew") if pk else _("New crew"), "delete-crew")


@requires(Ability.EDIT)
def edit_budget(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk) if pk else Budget(year=timezone.localdate().year)
    form = BudgetForm(posted(request), instance=budget)
    return _edit(request, form, _("Budget") if pk else _("New budget"), "delete-budget")


@requires(Ability.EDIT)
@require_POST
def delete(request: HttpRequest, model: Any, pk: int) -> HttpResponse:
    limits.remove(get_object_or_404(model, pk=pk))
    messages.success(request, _("Deleted."))
    return redirect("crews")


def _edit(request: HttpRequest, form: Any, title: str, deletion: str) -> HttpResponse:
    def save() -> str:
        limits.save(form.instance)
        return reverse("crews")

    pk = form.instance.pk
    return form_page(
        request,
        form,
        save,
        done=_("Saved."),
        template="plans/limit_form.html",
        title=title,
        back=reverse("crews"),
        deletion=pk and reverse(deletion, args=[pk]),
    )
