from typing import Any

from django import template

from equipment import audit
from equipment.models import Asset

register = template.Library()

_LATEST = 5


@register.inclusion_tag("audit/panel.html")
def audit_panel(asset: Asset) -> dict[str, Any]:
    return {"asset": asset, "lines": audit.in_words(audit.changes(asset)[:_LATEST])}
