import pytest
from playwright.sync_api import expect

from tests.browsing import sign_in


@pytest.mark.browser
@pytest.mark.processes
def test_swagger_calls_the_api_with_nothing_from_other_hosts(site, browse):
    site.run("adduser", "erp", "--role", "integration")
    token = site.run("token", "erp").stdout.strip()
    site.serve()
    page = browse(site.url)
    sign_in(page, "erp")
    page.goto("/api/v1/docs/")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".auth-container input").fill(token)
    page.locator(".auth-container button[type=submit]").click()
    page.locator(".auth-container .btn-done").click()
    page.locator("#operations-types-types_list .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"results": []')
