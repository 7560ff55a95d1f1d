"""Filters and tags that every template has without loading them."""

import json
from typing import Any

from django import forms, template
from django.templatetags.static import static
from django.utils import dates, formats
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from equipment import wording
from equipment.models import Asset
from equipment.web.charts import Chart, Link

register = template.Library()

# Colour is never the only signal: each state has its own word and icon.
STATES = {
    "serviceable": (_("Serviceable"), "good", "circle-check"),
    "due": (_("Due"), "warn", "clock"),
    "critical": (_("Critical"), "bad", "triangle-exclamation"),
    "unknown": (_("Unknown"), "quiet", "circle-question"),
}


def _missing_as_none(value: Any) -> Any:
    return None if value == "" else value


@register.filter
def number(value: Any, digits: int = 4) -> str:
    return wording.number(_missing_as_none(value), digits)


@register.filter
def money(value: Any) -> str:
    return wording.money(_missing_as_none(value))


@register.filter
def percent(share: Any, digits: int = 3) -> str:
    return wording.percent(_missing_as_none(share), digits)


@register.filter
def day(value: Any) -> str:
    return wording.day(_missing_as_none(value))


@register.filter
def amount(value: Any, unit: str) -> str:
    return wording.amount(_missing_as_none(value), unit)


register.filter("quantity", wording.quantity)


@register.filter
def cell(value: Any) -> Any:
    """Any value of a table, in the reader's language."""
    if isinstance(value, Link):
        return format_html('<a href="{}">{}</a>', value.url, value.text)
    return value if isinstance(value, str) else wording.anything(value)


@register.simple_tag
def icon(name: str) -> str:
    """A solid Font Awesome icon, hidden from screen readers."""
    return format_html('<i class="fa-solid fa-{} fa-fw" aria-hidden="true"></i>', name)


@register.simple_tag
def pill(text: Any, tone: str = "quiet", symbol: str = "") -> str:
    """`tone` is good, warn, bad, info or quiet."""
    return format_html(
        '<span class="pill pill-{}">{}{}</span>', tone, icon(symbol) if symbol else "", text
    )


@register.simple_tag
def state(name: str) -> str:
    return pill(*STATES[name or "unknown"])


@register.simple_tag
def asset_link(asset: Asset) -> str:
    return format_html(
        '<a href="{}"><span class="code">{}</span> {}</a>',
        asset.get_absolute_url(),
        asset.code,
        asset.name,
    )


@register.inclusion_tag("widgets/chart.html")
def chart(chart: Chart) -> dict[str, Any]:
    return {"chart": chart}


@register.filter
def styled(field: forms.BoundField) -> str:
    widget = field.field.widget
    style = "form-control"
    if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
        style = "form-check-input" if isinstance(widget, forms.CheckboxInput) else "choices"
    elif isinstance(widget, forms.Select):
        style, widget.template_name = "form-select", "widgets/select.html"
    elif isinstance(widget, forms.DateInput):
        widget.input_type, widget.format = "date", "%Y-%m-%d"
    elif isinstance(widget, forms.TimeInput):
        widget.input_type, widget.format = "time", "%H:%M"
    elif isinstance(widget, forms.Textarea) and widget.attrs.get("rows") == "10":
        widget.attrs["rows"] = "3"
    classes = [style, widget.attrs.get("class", ""), "is-invalid" if field.errors else ""]
    return field.as_widget(attrs={"class": " ".join(filter(None, classes))})


@register.simple_tag
def chart_script() -> str:
    """Plotly itself is large, so the script fetches it only for a page that has a chart."""
    locale = {
        "months": [str(name) for name in dates.MONTHS.values()],
        "shortMonths": [str(name).title() for name in dates.MONTHS_3.values()],
        "days": [str(dates.WEEKDAYS[(index - 1) % 7]) for index in range(7)],
        "shortDays": [str(dates.WEEKDAYS_ABBR[(index - 1) % 7]) for index in range(7)],
        "date": "%d.%m.%Y",
        "dayMonth": "%-d %b",
        "dayMonthYear": "%-d %b %Y",
        "decimal": formats.get_format("DECIMAL_SEPARATOR"),
        "thousands": formats.get_format("THOUSAND_SEPARATOR"),
    }
    return format_html(
        '<script defer src="{}" data-plotly="{}" data-locale="{}"></script>',
        static("resurs/charts.js"),
        static("plotly/plotly.min.js"),
        json.dumps(locale),
    )
