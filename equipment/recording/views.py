from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from equipment import records, tree, wording
from equipment.access import Ability, requires
from equipment.models import Asset, Event, Reading
from equipment.recording.forms import (
    ChooseAssetForm,
    EventForm,
    PointsForm,
    ReadingForm,
    ReasonForm,
    SurveyForm,
)
from equipment.recording.once import once_page, typed_at
from equipment.recording.points import measured_under, points_of
from equipment.web.forms import posted

_ROUND_ASSETS = 50


@requires(Ability.RECORD)
def record_reading(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    form = ReadingForm(posted(request), asset, points_of([asset]), typed_at(request))
    return _readings_page(request, form, asset, _("Record a reading"), "recording/reading.html")


@requires(Ability.RECORD)
def record_survey(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    form = SurveyForm(posted(request), asset, typed_at(request))
    return _readings_page(request, form, asset, _("Hardness survey"), "recording/survey.html")


@requires(Ability.RECORD)
def rounds(request: HttpRequest) -> HttpResponse:
    form = ChooseAssetForm(request.GET if "asset" in request.GET else None)
    if form.is_valid():
        return redirect("round", form.cleaned_data["asset"].pk)
    places = Asset.objects.filter(Q(parent=None) | Q(stop_cost__isnull=False))
    places = places.exclude(pk__in=tree.retired_ids(timezone.localdate())).order_by("code")
    page = Paginator(places, _ROUND_ASSETS).get_page(request.GET.get("page"))
    context = {"title": _("Inspection rounds"), "form": form, "page": page}
    return render(request, "recording/rounds.html", context)


@requires(Ability.RECORD)
def walk_round(request: HttpRequest, pk: int) -> HttpResponse:
    root = get_object_or_404(Asset, pk=pk)
    page = Paginator(measured_under(root), _ROUND_ASSETS).get_page(request.GET.get("page"))
    points = sorted(points_of(list(page)), key=lambda point: point.asset.code)
    form = PointsForm(posted(request), points, typed_at(request))

    def save() -> str:
        form.save_readings()
        return f"{request.path}?page={page.next_page_number()}" if page.has_next() else request.path

    return once_page(
        request,
        form,
        save,
        template="recording/round.html",
        title=_("Inspection round"),
        asset=root,
        page=page,
    )


@requires(Ability.RECORD)
def void_reading(request: HttpRequest, pk: int) -> HttpResponse:
    return _set_voided(request, pk, _("Void the reading"), voided=True)


@requires(Ability.RECORD)
def unvoid_reading(request: HttpRequest, pk: int) -> HttpResponse:
    return _set_voided(request, pk, _("Count the reading again"), voided=False)


@requires(Ability.RECORD)
def record_event(request: HttpRequest, pk: int) -> HttpResponse:
    event = Event(asset=get_object_or_404(Asset, pk=pk), date=timezone.localdate())
    return _event_page(request, event, _("Record an event"))


@requires(Ability.RECORD)
def edit_event(request: HttpRequest, pk: int) -> HttpResponse:
    event = get_object_or_404(Event, pk=pk)
    return _to_its_order(request, event) or _event_page(request, event, _("Correct the event"))


@requires(Ability.RECORD)
def delete_event(request: HttpRequest, pk: int) -> HttpResponse:
    event = Event.objects.filter(pk=pk).first()
    if event is None:  # As after a double tap.
        return redirect("events")

    def save() -> str:
        records.delete(event)
        return event.asset.get_absolute_url()

    return _to_its_order(request, event) or once_page(
        request,
        forms.Form(posted(request)),
        save,
        done=_("The event is deleted."),
        title=_("Delete the event"),
        submit=_("Delete"),
        online_only=True,
        asset=event.asset,
        about=f"{event.get_kind_display()}, {wording.day(event.date)}",
    )


def _readings_page(
    request: HttpRequest, form: PointsForm, asset: Asset, title: str, template: str
) -> HttpResponse:
    def save() -> str:
        form.save_readings()
        return asset.get_absolute_url()

    return once_page(request, form, save, template=template, title=title, asset=asset)


def _set_voided(request: HttpRequest, pk: int, title: str, *, voided: bool) -> HttpResponse:
    reading = get_object_or_404(Reading, pk=pk)
    form = ReasonForm(posted(request))

    def save() -> str:
        reading.voided, reading.note = voided, form.cleaned_data["reason"]
        return records.save_reading(reading).asset.get_absolute_url()

    value = f"{wording.quantity(reading.quantity)} {wording.number(reading.value, 12)}"
    about = ", ".join(filter(None, [value, reading.point, wording.day(reading.date)]))
    return once_page(
        request, form, save, title=title, submit=title, asset=reading.asset, about=about
    )


def _event_page(request: HttpRequest, event: Event, title: str) -> HttpResponse:
    form = EventForm(posted(request), instance=event)

    def save() -> str:
        return records.save_event(event).asset.get_absolute_url()

    delete = reverse("delete-event", args=[event.pk]) if event.pk else ""
    return once_page(
        request,
        form,
        save,
        template="recording/event.html",
        title=title,
        asset=event.asset,
        delete=delete,
    )


def _to_its_order(request: HttpRequest, event: Event) -> HttpResponse | None:
    # `order` is the reverse side of a work order's link; this app cannot import that model.
    if not (order := getattr(event, "order", None)):
        return None
    messages.info(request, _("This order recorded the event. Reopen it to correct the event."))
    return redirect(order)
