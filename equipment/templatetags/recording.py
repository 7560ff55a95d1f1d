import secrets
from typing import Any

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils import timezone
from django.utils.html import format_html

from equipment.models import Asset
from equipment.recording.forms import ReadingForm
from equipment.recording.points import LATEST_FIRST, points_of

register = template.Library()

_PANEL_ROWS = 6


@register.simple_tag(takes_context=True)
def once(context: template.Context) -> str:
    """The CSRF token, and the key by which `once_page` knows a repeat."""
    field = '{}<input type="hidden" name="once" value="{}">'
    return format_html(field, CsrfTokenNode().render(context), secrets.token_hex(16))


@register.inclusion_tag("recording/quick_reading.html", takes_context=True)
def quick_reading(context: template.Context, asset: Asset) -> dict[str, Any]:
    if not context["can"]["record"]:
        return {}
    form = ReadingForm(None, asset, points_of([asset]), timezone.localtime())
    return {"asset": asset, "form": form}


@register.inclusion_tag("recording/history_panel.html", takes_context=True)
def history_panel(context: template.Context, asset: Asset) -> dict[str, Any]:
    return {
        "asset": asset,
        "can": context["can"],
        "readings": asset.readings.order_by(*LATEST_FIRST)[:_PANEL_ROWS],
        "events": asset.events.order_by("-date", "-pk")[:_PANEL_ROWS],
    }
