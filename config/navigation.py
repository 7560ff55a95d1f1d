"""The menu, and what every page's template is told about the site."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from equipment import wording
from equipment.access import Ability, can

# Sections of (route, label, icon, who sees it).
MENU: list[tuple[Any, list[tuple[str, Any, str, Ability]]]] = [
    ("", [
        ("dashboard", _("Dashboard"), "gauge-high", Ability.VIEW),
        ("my-work", _("My work"), "screwdriver-wrench", Ability.RECORD),
        ("rounds", _("Inspection rounds"), "clipboard-check", Ability.RECORD),
    ]),
    (_("Equipment"), [
        ("tree", _("Tree"), "sitemap", Ability.VIEW),
        ("assets", _("Assets"), "gears", Ability.VIEW),
        ("types", _("Types"), "shapes", Ability.VIEW),
        ("readings", _("Readings"), "ruler", Ability.VIEW),
        ("events", _("Events"), "clock-rotate-left", Ability.VIEW),
        ("imports", _("Import and export"), "file-import", Ability.VIEW),
    ]),
    (_("Planning"), [
        ("schedule", _("Schedule"), "chart-gantt", Ability.VIEW),
        ("plans", _("Plans"), "code-branch", Ability.VIEW),
        ("orders", _("Work orders"), "list-check", Ability.VIEW),
        ("strategies", _("Strategies"), "signs-post", Ability.VIEW),
        ("stops", _("Stops"), "circle-pause", Ability.VIEW),
        ("crews", _("Crews and budget"), "people-group", Ability.VIEW),
        ("spares", _("Spares"), "boxes-stacked", Ability.VIEW),
    ]),
    (_("Analysis"), [
        ("results", _("Results"), "chart-line", Ability.VIEW),
        ("savings", _("What it saves"), "scale-balanced", Ability.VIEW),
        ("calculators", _("Calculators"), "calculator", Ability.VIEW),
    ]),
    (_("Administration"), [
        ("users", _("Users"), "users", Ability.ADMINISTER),
        ("tokens", _("API tokens"), "key", Ability.ADMINISTER),
        ("audit", _("Audit trail"), "book", Ability.ADMINISTER),
        ("webhooks", _("Webhooks"), "plug", Ability.ADMINISTER),
    ]),
]  # fmt: skip


def site(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    return {
        "demo": settings.DEMO,
        "currency": wording.currency(),
        "can": {ability.value: can(user, ability) for ability in Ability},
        "menu": lambda: _menu(user, request.path),
    }


def _menu(user: object, path: str) -> list[tuple[Any, list[dict[str, Any]]]]:
    sections = []
    for title, entries in MENU:
        links = []
        for route, label, icon, ability in entries:
            try:
                url = reverse(route)
            except NoReverseMatch:
                continue
            if can(user, ability):
                current = path == url or (url != "/" and path.startswith(url))
                links.append({"url": url, "label": label, "icon": icon, "current": current})
        if links:
            sections.append((title, links))
    return sections
