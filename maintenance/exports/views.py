from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from equipment.access import Ability, requires
from equipment.web import files
from equipment.web.downloads import download
from equipment.web.forms import AssetField
from maintenance.exports import tasks
from maintenance.exports.files import WRITERS, plan_file
from maintenance.exports.ical import to_ical
from maintenance.exports.models import CalendarFeed, feed_is_live
from maintenance.plans.models import Plan, current_plan

_MOST_JOBS_AT_ONCE = 1000


class YearForm(forms.Form):
    year = forms.TypedChoiceField(label=_("Year"), coerce=int)
    under = AssetField(label=_("Shop or machine"), required=False)

    def __init__(self, plan: Plan, data: Any) -> None:
        years = range(plan.as_of.year, plan.last_day.year + 1)
        # A plan made in the autumn is made for the next year.
        super().__init__(data, initial={"year": plan.as_of.year + (plan.as_of.month > 9)})
        self.fields["year"].choices = [(year, str(year)) for year in years]  # type: ignore[attr-defined]


@requires(Ability.VIEW)
def documents(request: HttpRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    extension = request.GET.get("format")
    form = YearForm(plan, request.GET if extension else None)
    if extension in WRITERS and form.is_valid():
        year, under = form.cleaned_data["year"], form.cleaned_data["under"]
        return _file(plan, kind="year", extension=extension, year=year, under=under and under.pk)
    stops = plan.stops.select_related("asset").annotate(job_count=Count("jobs"))
    feed = CalendarFeed.objects.filter(user=request.user.pk).first()
    context = {
        "title": _("Documents"),
        "plan": plan,
        "form": form,
        "page": Paginator(stops.order_by("date", "pk"), 20).get_page(request.GET.get("page")),
        "feed": feed and request.build_absolute_uri(feed.get_absolute_url()),
    }
    return render(request, "exports/documents.html", context)


@requires(Ability.VIEW)
def stop_list(request: HttpRequest, pk: int, stop: int, extension: str) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk, stops=stop)
    return download(*plan_file(plan, "stop", extension, stop=stop))


@requires(Ability.VIEW)
def whole_plan(request: HttpRequest, pk: int, kind: str, extension: str) -> HttpResponse:
    return _file(get_object_or_404(Plan, pk=pk), kind=kind, extension=extension)


def _file(plan: Plan, **choice: Any) -> HttpResponse:
    if plan.jobs.count() <= _MOST_JOBS_AT_ONCE:
        return download(*plan_file(plan, **choice))
    return files.prepare(tasks.write_file, plan=plan.pk, **choice)


@require_POST
@requires(Ability.VIEW)
@transaction.atomic
def renew_feed(request: HttpRequest, pk: int) -> HttpResponse:
    """The user's earlier address stops working."""
    CalendarFeed.objects.filter(user=request.user.pk).delete()
    CalendarFeed.objects.get_or_create(user=request.user)
    return redirect("plan-documents", pk)


@login_not_required
def feed(request: HttpRequest, key: str) -> HttpResponse:
    if not feed_is_live(key):
        raise Http404
    return download(to_ical(current_plan()), "schedule.ics")
