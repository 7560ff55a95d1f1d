"""The pages that make, change, approve and delete plans."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment.access import Ability, requires
from equipment.phrases import Refusal
from equipment.web.forms import form_page, posted
from maintenance.orders.models import WorkOrder
from maintenance.plans import approval, drafts
from maintenance.plans.forms import PinForm, PlanForm, WhatIfForm
from maintenance.plans.making import Request, pinning
from maintenance.plans.models import Job, Plan
from maintenance.plans.tasks import start_planning


@requires(Ability.EDIT)
def new_plan(request: HttpRequest) -> HttpResponse:
    form = PlanForm(posted(request))
    return form_page(
        request,
        form,
        lambda: _start(form.request()),
        title=_("New plan"),
        lead=_("It is a draft until it is approved. Pins and approved work that is near stay."),
        submit=_("Make the plan"),
        back=reverse("plans"),
    )


@requires(Ability.EDIT)
def what_if(request: HttpRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    form = WhatIfForm(posted(request), plan)
    return form_page(
        request,
        form,
        lambda: _start(form.request()),
        title=_("What if"),
        lead=_("The plan is made again under these assumptions. No record is changed."),
        submit=_("See what it costs"),
        back=plan.get_absolute_url(),
    )


@requires(Ability.EDIT)
@require_POST
def replan(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(_start(Request.like(get_object_or_404(Plan, pk=pk))))


@requires(Ability.VIEW)
def job(request: HttpRequest, pk: int) -> HttpResponse:
    return _job_page(request, pk, None)


@requires(Ability.EDIT)
@require_POST
def pin(request: HttpRequest, pk: int) -> HttpResponse:
    return _job_page(request, pk, request.POST)


@requires(Ability.EDIT)
@require_POST
def unpin(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(_start(pinning(get_object_or_404(Job, pk=pk), None)))


@requires(Ability.APPROVE)
@require_POST
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    done = _("The plan is approved, and its near jobs have work orders.")
    return _act(request, pk, approval.approve, done, "schedule")


@requires(Ability.EDIT)
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(request, pk, drafts.discard, _("The draft is deleted."), "plans")


def _start(wanted: Request) -> str:
    return start_planning(wanted).get_absolute_url()


def _job_page(request: HttpRequest, pk: int, data: QueryDict | None) -> HttpResponse:
    job = get_object_or_404(Job.objects.select_related("asset", "stop__asset"), pk=pk)
    form = PinForm(data, initial={"date": job.date})
    others = job.stop.jobs.exclude(pk=pk).select_related("asset")[:50] if job.stop else []
    return form_page(
        request,
        form,
        lambda: _start(pinning(job, form.cleaned_data["date"])),
        template="plans/job.html",
        title=f"{job.title}: {job.asset}",
        job=job,
        others=others,
        order=WorkOrder.objects.pending().filter(job_key=job.key).first(),
    )


def _act(
    request: HttpRequest, pk: int, change: Callable[[Plan], object], done: str, route: str
) -> HttpResponse:
    plan = Plan.objects.filter(pk=pk).first()
    if plan is None:
        messages.error(request, _("That draft has been replaced or deleted. This is the plan now."))
        return redirect("schedule")
    try:
        change(plan)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("plans")
    messages.success(request, done)
    return redirect(route)
