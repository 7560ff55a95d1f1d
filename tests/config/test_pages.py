"""What holds for every page."""

import re
from html import unescape
from urllib.parse import urljoin, urlsplit

import pytest
from django.urls import get_resolver, resolve, reverse

from config.navigation import MENU
from config.starting import demo
from equipment.access import Ability
from equipment.models import Asset, Change, PartType
from tests import make

OPEN_TO_ALL = {
    "login", "logout", "set-up", "language", "health", "liveness", "metrics", "calendar-feed",
}  # fmt: skip
MARKUP = '<script>alert("x")</script>'


def pages(patterns=None):
    for pattern in patterns if patterns is not None else get_resolver().url_patterns:
        if not hasattr(pattern, "url_patterns"):
            yield pattern
        elif pattern.namespace != "api":
            yield from pages(pattern.url_patterns)


def address(page):
    values = {"extension": "xlsx", "kind": "assets", "name": "dm-life"}
    return reverse(page.name, kwargs={n: values.get(n, 1) for n in page.pattern.regex.groupindex})


GUARDED = [page for page in pages() if page.name not in OPEN_TO_ALL and page.name]


def test_every_other_page_declares_an_ability():
    assert [page.name for page in GUARDED if not hasattr(page.callback, "ability")] == []


def test_a_stranger_is_sent_to_sign_in(db, client):
    found = {urlsplit(client.get(address(page)).url).path for page in GUARDED}
    assert found == {"/accounts/login/"}


def test_a_viewer_gets_403_from_every_action(signed_in):
    client = signed_in("viewer")
    actions = [page for page in GUARDED if page.callback.ability != Ability.VIEW]
    assert {client.post(address(page)).status_code for page in actions} == {403}


def crawl(client, each=2):
    """Follows every link from the dashboard, to a few pages of each route."""
    waiting, seen, visits = ["/"], {"/"}, {}
    while waiting:
        url = waiting.pop(0)
        parts = urlsplit(url)
        route = resolve(parts.path).view_name, parts.query.partition("=")[0]
        if len(visits.setdefault(route, [])) >= (1 if parts.query else each):
            continue
        response = client.get(url, follow=True)
        visits[route].append(url)
        yield route[0], url, response
        if response["Content-Type"].startswith("text/html"):
            for link in re.findall(r'<a [^>]*href="([/?][^"#]*)', response.text):
                if (link := urljoin(url, unescape(link))) not in seen and "/api/" not in link:
                    seen.add(link)
                    waiting.append(link)


@pytest.mark.parametrize(("role", "language"), [("admin", "en"), ("viewer", "uk")])
def test_every_link_of_the_demo_opens_changes_nothing_and_keeps_text_as_text(
    signed_in, role, language
):
    demo.load_example(make.days_ago(0))
    for model in (Asset, PartType):
        model.objects.update(name=MARKUP)
    demo.prepare()
    client = signed_in(role)
    client.cookies["django_language"] = language
    changes, routes = Change.objects.count(), set()
    for route, url, response in crawl(client):
        routes.add(route)
        assert response.status_code == 200, url
        assert "html" not in response["Content-Type"] or MARKUP not in response.text, url
    assert Change.objects.count() == changes
    for_all = {
        entry[0] for _title, entries in MENU for entry in entries if entry[3] == Ability.VIEW
    }
    assert for_all <= routes
