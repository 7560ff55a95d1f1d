"""A mechanic's day on a 360 px phone, against a real site."""

import re
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browsing import PHONE, flaws, sign_in
from tests.make import days_ago

pytestmark = pytest.mark.browser

LONG_NAME = "Відсічний" + "клапан" * 18 + "№12"
WEAR = "limit=2; rate_mean=1; rate_sd=0.1; initial_sd=0.05; measurement_sd=0.05"
ASSETS = f"""code,name,parent,installed,life_model,life_unit,parameters,interval,needs_stop
PRESS,Press,,,,,,,
BELT,Belt,PRESS,{days_ago(40)},,days,,30,no
VALVE,{LONG_NAME},PRESS,{days_ago(365)},linear-wear,years,{WEAR},,no
"""
READINGS = f"""asset,date,quantity,value
VALVE,{days_ago(30)},wear,0.92
PRESS,{days_ago(30)},hours,9000
"""
PREPARE = """
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from tests import make
make.user("mechanic", "olena")
approve(make_plan(horizon_days=60))
"""


@pytest.fixture
def page(site, browse, tmp_path):
    sheets = {tmp_path / "assets.csv": ASSETS, tmp_path / "readings.csv": READINGS}
    for path, text in sheets.items():
        path.write_text(text, encoding="utf-8")
    site.run("load", *sheets)
    site.run("shell", "-c", PREPARE)
    site.serve()
    page = browse(site.url, PHONE)
    sign_in(page, "olena")
    return page


def tap(page, name, role="button"):
    page.locator("main").get_by_role(role, name=name).first.tap()


def see(page, words):
    expect(page.locator("main")).to_contain_text(words)


def examine(page, words):
    see(page, words)
    assert flaws(page) == []


def exported(page, kind, **filters):
    return (
        page.request.get(f"/{kind}/", params={"export": "csv", **filters}).text().splitlines()[1:]
    )


def values(page, asset):
    return sorted(float(line.split(",")[5]) for line in exported(page, "readings", asset=asset))


def test_a_mechanics_day(page):
    complete_an_order_with_a_photo(page)
    label = walk_a_round(page)
    record_from_the_label(page, label)
    lose_the_connection(page, label)
    lose_the_answer_and_the_session(page, label)
    report_a_failure(page, label)


def complete_an_order_with_a_photo(page):
    page.goto("/my-work/")
    see(page, "Belt")
    tap(page, "Belt", "link")
    see(page, "When and why")
    tap(page, "Complete", "link")
    Image.new("RGB", (64, 48), "teal").save(photo := BytesIO(), "JPEG")
    file = {"name": "belt.jpg", "mimeType": "image/jpeg", "buffer": photo.getvalue()}
    page.get_by_label("Photos").set_input_files(file)
    page.get_by_label("Hours").fill("an hour")
    tap(page, "Complete")
    examine(page, "Enter a number")
    page.get_by_label("Hours").fill("1,5")
    tap(page, "Complete")
    examine(page, "On record")
    expect(page.locator(".photos img")).to_have_js_property("naturalWidth", 64)
    assert [line.split(",")[1:4:2] for line in exported(page, "events")] == [["BELT", "1.5"]]


def walk_a_round(page):
    page.goto("/rounds/")
    tap(page, "Press", "link")
    see(page, "Last: 0.92")
    page.get_by_label("Running hours").fill("50")
    tap(page, "Save")
    examine(page, "The meter showed more")
    page.get_by_label("A new meter").tap()
    tap(page, "Save")
    see(page, "Last: 50")
    assert values(page, "PRESS") == [0.92, 50, 9000]
    page.goto("/readings/?asset=VALVE")
    return page.locator("main").get_by_role("link", name="VALVE").get_attribute("href")


def record_from_the_label(page, label):
    page.goto(label)
    see(page, LONG_NAME)
    wear(page).tap()
    page.keyboard.type("10,1")
    tap(page, "Save")
    examine(page, "far more worn than forecast")
    wear(page).fill("1,01")
    page.reload()
    expect(wear(page)).to_have_value("1,01")
    page.locator("#entry").get_by_role("button", name="Save").dblclick()
    see(page, "Last: 1.01")
    assert values(page, "VALVE") == [0.92, 1.01]


def lose_the_connection(page, label):
    # The page's own panels refresh themselves, so the bare form keeps the console quiet.
    page.goto(f"{label}reading/")
    page.context.set_offline(True)
    for typed in ("1,02", "1,9"):
        wear(page).fill(typed)
        tap(page, "Save")
        expect(page.locator(".outbox")).to_contain_text(typed)
    see(page, "Kept on this device")
    page.context.set_offline(False)
    examine(page, "Not saved:")
    page.goto("/my-work/")
    page.locator(".outbox").get_by_role("link", name="Open").tap()
    page.get_by_label("The value is right").tap()
    tap(page, "Save")
    see(page, "Last: 1.9")
    assert values(page, "VALVE") == [0.92, 1.01, 1.02, 1.9]


def lose_the_answer_and_the_session(page, label):
    def arrive_unanswered(route):
        route.fetch()
        route.fulfill(content_type="application/json", body="{cut off")

    page.goto(f"{label}event/")
    page.get_by_label("Slow running").tap()
    page.route(re.compile("/event/$"), arrive_unanswered, times=1)
    tap(page, "Save")
    see(page, "Kept on this device")
    page.context.clear_cookies()
    page.get_by_label("Downtime").tap()
    tap(page, "Save")
    see(page, "Sign in again")
    sign_in(page, "olena")
    expect(page.locator(".outbox .alert-success").first).to_be_visible()
    expect(page.locator(".outbox .alert-warning")).to_have_count(0)
    kinds = [line.split(",")[2] for line in exported(page, "events", asset="VALVE")]
    assert kinds == ["Downtime", "Slow running"]


def report_a_failure(page, label):
    page.goto(label)
    tap(page, "Report", "link")
    page.get_by_label("still down").tap()
    page.get_by_label("What did you see?").fill("It will not close")
    examine(page, LONG_NAME)
    tap(page, "Report")
    examine(page, "When and why")
    page.goto("/my-work/")
    examine(page, "Failed")


def wear(page):
    return page.locator("#entry").get_by_role("textbox", name="Wear")
