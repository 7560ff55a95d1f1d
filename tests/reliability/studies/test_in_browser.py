import pytest
from playwright.sync_api import expect

from tests import make
from tests.browsing import PHONE, flaws, sign_in

pytestmark = [pytest.mark.browser, pytest.mark.processes]

ASSETS = f"""code,name,life_model,life_unit,installed,parameters
Z,Shaft,shell-fatigue,years,{make.days_ago(900)},\
base_stresses=100 140; overload_stress=300; overload_share=0.1; coolers=40
"""
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def test_a_mechanic_marks_coolers_and_edits_rows_on_a_phone(site, browse, tmp_path):
    (tmp_path / "assets.csv").write_text(ASSETS)
    site.run("load", tmp_path / "assets.csv")
    site.run("adduser", "olha", "--role", "mechanic")
    site.serve()
    page = browse(site.url, PHONE)
    sign_in(page, "olha")

    page.goto("/assets/1/shell/")
    page.tap("#cooler-1-2")
    expect(page.get_by_text("Dead: 1 of 40")).to_be_visible()
    page.press("#cooler-1-2", "ArrowDown")
    page.keyboard.press("Space")
    expect(page.locator(".coolers [aria-pressed=true]")).to_have_text(["2", "10"])
    expect(page.locator("#cooler-1-10")).to_be_focused()
    assert flaws(page) == []

    page.goto("/calculators/dm-life/")
    page.get_by_role("button", name="Add a row").click()
    page.fill("[name='processes.2.median']", "9000")
    page.fill("[name='processes.2.variation']", "0,3")
    page.get_by_role("button", name="Remove the row").nth(1).click()
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_text("Half of such parts last 6364")).to_be_visible()
    assert flaws(page) == []


def test_pasted_survivors_stay_survivors(site, browse):
    site.run("adduser", "olha", "--role", "viewer")
    site.serve()
    page = browse(site.url, PHONE)
    sign_in(page, "olha")
    page.goto("/calculators/life-fit/")

    cells = ["FALSE", "0", "no", "TRUE", "1", "", "running"]
    page.locator("[name='lives.0.time']").evaluate(PASTE, "".join(f"900\t{c}\n" for c in cells))
    chosen = [page.input_value(f"[name='lives.{row}.failed']") for row in range(len(cells))]
    assert chosen == ["False", "False", "False", "True", "True", "", "running"]
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_text("running is not one of the available choices")).to_be_visible()
