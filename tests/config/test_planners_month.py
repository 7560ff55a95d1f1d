"""A planner on a desktop, against a real site."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browsing import flaws, sign_in
from tests.make import PASSWORD, days_ago

pytestmark = pytest.mark.browser


def click(page, name, role="button"):
    page.locator("main").get_by_role(role, name=name).first.click()


def menu(page, name):
    page.locator("#menu").get_by_role("link", name=name, exact=True).click()


def examine(page, words):
    expect(page.locator("main")).to_contain_text(words)
    assert flaws(page) == []


def downloaded(page, name, role):
    with page.expect_download() as download:
        click(page, name, role)
    with download.value.path().open("rb") as file:
        return openpyxl.load_workbook(file).worksheets[0]


def test_a_reading_changes_the_life_and_the_schedule_downloads(site, browse):
    printed = site.serve("--demo").log.read_text()
    page = browse(site.url)
    sign_in(page, *re.search(r"username: (\S+)\s+password: (\S+)", printed).groups())
    examine(page, "Example plant")

    page.get_by_role("searchbox").fill("diff-housing")
    page.get_by_role("searchbox").press("Enter")
    click(page, "DIFF-HOUSING", "link")
    examine(page, "Serviceable")
    page.get_by_label("inlet").fill("2.05")
    click(page, "Save")
    examine(page, "far more worn")
    page.get_by_label("The value is right").check()
    click(page, "Save")
    expect(page.locator("#life-answer")).to_contain_text("A reading has reached its limit")

    menu(page, "Schedule")
    examine(page, "Approved")
    jobs = downloaded(page, "Download", "link")
    cells = dict(zip(*list(jobs.iter_rows(values_only=True))[:2], strict=True))
    assert cells["Date"].date() >= days_ago(0)
    assert isinstance(cells["Hours"], int | float)


def test_from_an_empty_site_to_a_signed_schedule(site, browse):
    site.serve()
    page = browse(site.url)
    page.goto("/")
    examine(page, "no users yet")
    page.get_by_label("Username").fill("olha")
    for field in page.get_by_label("Password").all():
        field.fill(PASSWORD)
    click(page, "Create the administrator")

    click(page, "Choose a template", "link")
    page.get_by_label("Drum chipper").check()
    for label, value in {"Code": "RM", "Name": "Our chipper", "Usage per day": "20"}.items():
        page.get_by_label(label).fill(value)
    page.get_by_label("Installed").fill(str(days_ago(40)))
    click(page, "Add the machine")
    examine(page, "RM-COUNTER-KNIFE")

    menu(page, "Types")
    click(page, "belt", "link")
    click(page, "Edit", "link")
    page.locator("[name=weibull-shape]").fill("1")
    page.locator("[name=weibull-scale]").fill("1000")
    expect(page.locator("#preview")).to_contain_text("693")
    examine(page, "Median life")
    click(page, "Save")

    menu(page, "Stops")
    click(page, "New stop", "link")
    page.locator("[name=asset]").fill("RM")
    page.get_by_label("Kind").select_option("planned")
    for name in ("start", "end"):
        page.locator(f"[name={name}]").fill(str(days_ago(-16)))
    page.get_by_label("Name").fill("Sunday stop")
    click(page, "Save")

    menu(page, "Plans")
    click(page, "New plan", "link")
    page.locator("main form button.btn-primary").click()
    examine(page, "Draft")
    expect(page.locator("main")).to_contain_text("Sunday stop")

    page.locator("main a[href^='/plans/jobs/']:visible").first.click()
    page.locator("[name=date]").fill(str(days_ago(-25)))
    click(page, "Pin and plan again")
    click(page, "Compare the two plans", "link")
    examine(page, "RM-COUNTER-KNIFE")
    page.go_back()
    click(page, "Approve")
    examine(page, "Approved on")

    click(page, "Documents", "link")
    examine(page, "Yearly schedule")
    assert downloaded(page, "XLSX", "button")["A1"].value.startswith("Maintenance and repair")

    menu(page, "Work orders")
    examine(page, "WO-")
    menu(page, "Spares")
    examine(page, "Counter-knife")
    menu(page, "Results")
    examine(page, "Not enough data")
    menu(page, "Dashboard")
    examine(page, "Next stops")
