"""Chromium for tests. A console error, or a request to another host, fails the test."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.make import PASSWORD

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1360, "height": 900}}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find_chromium():
    names = (
        os.environ.get("RESURS_TEST_CHROMIUM"),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        yield browser
        browser.close()


def open_page(browser, url, screen=DESKTOP, **options):
    """A page whose `faults` collects console errors and requests to other hosts."""
    page = browser.new_context(base_url=url, **screen, **options).new_page()
    page.set_default_timeout(60_000)
    page.faults = []

    def watch(request):
        if urlsplit(request.url).netloc not in ("", urlsplit(url).netloc):
            page.faults.append(f"request to {request.url}")

    page.on("request", watch)
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("console", lambda line: line.type == "error" and page.faults.append(line.text))
    return page


def sign_in(page, name, password=PASSWORD):
    page.goto("/accounts/login/")
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    page.press("[name=password]", "Enter")
    page.wait_for_url(lambda url: "/accounts/login/" not in url)


def flaws(page):
    """Serious axe-core findings, and a page wider than its screen."""
    expect(page.locator(".plot:not([data-drawn])")).to_have_count(0)
    found = [
        f"{violation['id']}: {violation['nodes'][0]['html'][:200]}"
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
    if page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]:
        found.append("wider than the screen")
    return found


@pytest.fixture
def browse():
    """browse(site.url, PHONE) opens a page. Use it with `site`: Playwright and the ORM clash."""
    if not find_chromium():
        if os.environ.get("CI"):
            pytest.fail("Chromium is not installed")
        pytest.skip("Chromium is not installed")
    pages = []
    with chromium() as browser:

        def opened(url, screen=DESKTOP, **options):
            pages.append(open_page(browser, url, screen, **options))
            return pages[-1]

        yield opened
    assert [fault for page in pages for fault in page.faults] == []
