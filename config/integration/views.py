"""An administrator's pages for webhooks, and the audit trail."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from config.integration import feed, webhooks
from config.integration.models import Attempt, Delivery, Webhook
from equipment import audit, journal
from equipment.access import Ability, requires
from equipment.models import Asset, Change
from equipment.web.forms import RecordForm, form_page, posted
from equipment.web.lists import PAGE_ROWS


def _kind_choices() -> list[tuple[str, Any]]:
    return [(k.name, capfirst(k.model._meta.verbose_name_plural)) for k in feed.kinds().values()]


class WebhookForm(RecordForm):
    kinds = forms.MultipleChoiceField(
        label=_("Kinds of record"),
        choices=_kind_choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("With none ticked, all are sent."),
    )

    class Meta:
        model = Webhook
        fields = ["url", "kinds", "active"]
        help_texts = {"active": _("Changes made during a pause are sent after it.")}


@requires(Ability.ADMINISTER)
def webhook_list(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Webhooks"),
        "webhooks": _with_waiting_message().order_by("pk"),
        "hosts": settings.WEBHOOK_HOSTS,
    }
    return render(request, "integration/webhooks.html", context)


@requires(Ability.ADMINISTER)
def add_webhook(request: HttpRequest) -> HttpResponse:
    form = WebhookForm(posted(request))
    return form_page(
        request,
        form,
        lambda: webhooks.save(form.instance).get_absolute_url(),
        done=_("The webhook is added. Give its secret to the receiver."),
        title=_("New webhook"),
        back=reverse("webhooks"),
    )


@requires(Ability.ADMINISTER)
def webhook(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(_with_waiting_message(), pk=pk)
    form = WebhookForm(posted(request), instance=get_object_or_404(Webhook, pk=pk))
    log = Attempt.objects.filter(delivery__webhook=stored).select_related("delivery")
    return form_page(
        request,
        form,
        lambda: webhooks.save(form.instance).get_absolute_url(),
        done=_("The webhook is saved."),
        template="integration/webhook.html",
        title=_("Webhook"),
        webhook=stored,
        page=_page(request, log.defer("delivery__body").order_by("-pk")),
    )


@requires(Ability.ADMINISTER)
@require_POST
@transaction.atomic
def delete_webhook(request: HttpRequest, pk: int) -> HttpResponse:
    gone = get_object_or_404(Webhook.objects.select_for_update(), pk=pk)
    journal.note(Webhook, Change.Action.DELETED, [pk], values={"url": (gone.url, None)})
    gone.delete()
    messages.success(request, _("The webhook is deleted."))
    return redirect("webhooks")


@requires(Ability.VIEW)
def asset_trail(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    return _trail_page(request, audit.changes(asset), asset=asset)


@requires(Ability.ADMINISTER)
def whole_trail(request: HttpRequest) -> HttpResponse:
    return _trail_page(request, audit.changes())


def _trail_page(request: HttpRequest, changes: QuerySet[Change], **context: Any) -> HttpResponse:
    page = _page(request, changes)
    context |= {"title": _("Who changed what"), "page": page, "lines": audit.in_words(page)}
    return render(request, "audit/trail.html", context)


def _page(request: HttpRequest, rows: QuerySet[Any]) -> Any:
    return Paginator(rows, PAGE_ROWS).get_page(request.GET.get("page"))


def _with_waiting_message() -> QuerySet[Webhook]:
    failed = Delivery.objects.filter(webhook=OuterRef("pk"), due__isnull=False, failures__gt=0)
    return Webhook.objects.annotate(retry_at=Subquery(failed.values("due")))
