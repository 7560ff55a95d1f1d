"""The few records that the fault tests need, written and read through a running site."""

from tests.make import days_ago
from tests.sites import wait_for


def add_parts(api, *codes, **values):
    """Each is 40 days into an interval of 100, so 60 days remain."""
    life = {"life_unit": "days", "interval": 100, "installed": str(days_ago(40))} | values
    parts = [{"code": code, "name": code} | life for code in codes]
    api.post("assets/", json=parts).raise_for_status()


def readings(asset, count):
    return [
        {"asset": asset, "date": str(days_ago(n % 30)), "quantity": f"q{n // 30}", "value": n}
        for n in range(count)
    ]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in [rows[0], *map(dict.values, rows)])


def count(site, table):
    return site.sql(f"SELECT count(*) FROM {table}")[0][0]


def assessed(api, code):
    """Waits for a result that is up to date."""

    def fresh():
        result = api.get(f"assessments/{code}/").json()
        return result.get("stale") is False and result

    return wait_for(fresh)


def start_plan(api):
    """Returns the operation's id. Each of `add_parts` gets one job."""
    return api.post("plans/", json={"horizon_days": 90}).raise_for_status().json()["id"]


def ended(site, operation):
    """Waits for the operation's last status, and how often it was started."""
    query = "SELECT status, attempts FROM equipment_operation WHERE id = ? AND finished IS NOT NULL"
    return wait_for(lambda: site.sql(query, operation))[0]
