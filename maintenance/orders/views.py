from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.cache import cache_control

from equipment import tree
from equipment.access import Ability, requires
from equipment.models import Asset
from equipment.parts import settings_of
from equipment.phrases import Refusal
from equipment.recording.forms import ReasonForm
from equipment.recording.labels import qr_code
from equipment.recording.once import once_page, typed_at
from equipment.recording.points import points_of
from equipment.web.forms import posted
from maintenance.orders import changes, completing, risk
from maintenance.orders.forms import (
    AssignmentForm,
    CompletionForm,
    DeferralForm,
    FaultForm,
    OrderForm,
    RemarkForm,
)
from maintenance.orders.models import Photo, Work, WorkOrder
from maintenance.spares import stock


@requires(Ability.VIEW)
def order_page(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    route = "" if order.action == Work.INSPECT else settings_of(order.asset).route
    context = {
        "title": f"{order.number} · {order.get_action_display()}",
        "order": order,
        "place": tree.ancestors(order.asset)[-3:],
        "route": [line for line in route.splitlines() if line.strip()],
        "needs_spare": order.is_pending and order.action == Work.REPLACE and order.asset.type,
        "on_hand": stock.on_hand(order.asset.type),
        "points": points_of([order.asset]) if order.is_pending else [],
        "qr_code": qr_code(request, order.get_absolute_url()),
    }
    return render(request, "orders/order.html", context)


@requires(Ability.EDIT)
def new_order(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk) if pk else None
    form = OrderForm(posted(request), initial={"asset": asset, "date": timezone.localdate()})

    def save() -> str:
        return changes.create(form.instance).get_absolute_url()

    return once_page(
        request, form, save, title=_("New work order"), asset=asset, back=reverse("orders")
    )


@requires(Ability.RECORD)
def report(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    form = FaultForm(posted(request), request.FILES or None)

    def save() -> str:
        fault = form.cleaned_data["fault"]
        return completing.report_fault(asset, fault, form.report()).get_absolute_url()

    return once_page(
        request,
        form,
        save,
        done=_("Reported."),
        template="orders/report.html",
        title=_("Report a failure or a defect"),
        submit=pgettext("button", "Report"),
        asset=asset,
        parts=asset.children.filter(retired=None).order_by("code")[:30],
    )


@requires(Ability.RECORD)
def start(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    form = forms.Form(posted(request))
    return _order_form(request, order, form, _("Start"), lambda: changes.start(order, request.user))


@requires(Ability.RECORD)
def complete(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    form = CompletionForm(posted(request), request.FILES or None, order, typed_at(request))

    def save() -> None:
        completing.complete(order, form.report())

    template = "orders/complete.html"
    return _order_form(request, order, form, _("Complete"), save, template=template)


@requires(Ability.RECORD)
def add_report(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    form = RemarkForm(posted(request), request.FILES or None)

    def save() -> None:
        changes.add_report(order, **form.cleaned_data)

    return _order_form(request, order, form, _("Add a report"), save)


@requires(Ability.RECORD)
def reopen(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    changes.check_may_reopen(request.user, order)
    form = ReasonForm(posted(request))
    about = _("Its event is deleted, its readings are voided, and its spare goes back to stock.")

    def save() -> None:
        completing.reopen(order, form.cleaned_data["reason"])

    return _order_form(request, order, form, _("Reopen"), save, about=order.done_date and about)


@requires(Ability.EDIT)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    order = _order(pk)
    form = ReasonForm(posted(request))

    def save() -> None:
        changes.cancel(order, form.cleaned_data["reason"])

    return _order_form(request, order, form, _("Cancel the order"), save)


@requires(Ability.EDIT)
def defer(request: HttpRequest, pk: int) -> HttpResponse:
    """Saves only a date whose risk the page has shown."""
    order = _order(pk)
    day = max(order.date, timezone.localdate()) + timedelta(weeks=1)
    with suppress(ValidationError):
        day = forms.DateField().clean((request.POST or request.GET).get("date"))
    form = DeferralForm(posted(request), initial={"date": day})
    shown = None
    with suppress(Refusal):
        shown = risk.of_deferral(order, day)

    def save() -> None:
        changes.check_deferral(order, day)
        if request.POST.get("shown") != day.isoformat():
            raise Refusal("See the risk for the new date, then confirm.")
        changes.defer(order, day, form.cleaned_data["reason"])

    context = {"template": "orders/defer.html", "risk": shown, "online_only": True}
    return _order_form(request, order, form, _("Defer"), save, **context)


@requires(Ability.EDIT)
def assign(request: HttpRequest) -> HttpResponse:
    chosen = [pk for pk in request.GET.getlist("orders") if pk.isdecimal() and len(pk) < 19]
    form = AssignmentForm(posted(request), initial={"orders": chosen})

    def save() -> str:
        orders = list(form.cleaned_data["orders"])
        for order in orders:
            changes.assign(order, form.cleaned_data["assignee"])
        return orders[0].get_absolute_url() if len(orders) == 1 else reverse("orders")

    return once_page(
        request,
        form,
        save,
        title=_("Assign work orders"),
        submit=_("Assign"),
        online_only=True,
        about=", ".join(order.number for order in WorkOrder.objects.filter(pk__in=chosen)),
        back=reverse("orders"),
    )


@cache_control(private=True, max_age=86_400)
@requires(Ability.VIEW)
def photo(request: HttpRequest, pk: int) -> FileResponse:
    name = get_object_or_404(Photo, pk=pk).file.name
    if not name or not default_storage.exists(name):
        raise Http404
    return FileResponse(default_storage.open(name), content_type="image/jpeg")


def _order(pk: int) -> WorkOrder:
    return get_object_or_404(WorkOrder.objects.select_related("asset__type", "assignee"), pk=pk)


def _order_form(
    request: HttpRequest,
    order: WorkOrder,
    form: forms.BaseForm,
    verb: str,
    act: Callable[[], None],
    **context: Any,
) -> HttpResponse:
    def save() -> str:
        act()
        return order.get_absolute_url()

    return once_page(
        request,
        form,
        save,
        title=f"{order.number} · {verb}",
        submit=verb,
        order=order,
        asset=order.asset,
        back=order.get_absolute_url(),
        **context,
    )
