import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from equipment.models import Event, Reading
from tests import make

READINGS = "/api/v1/readings/"
WEAR = {"asset": "A", "date": "2026-05-02", "quantity": "wear", "value": 1.5}


@pytest.fixture(autouse=True)
def asset(db):
    return make.asset("A")


@pytest.mark.parametrize(
    ("given", "day", "time"),
    [
        ("2026-05-01", "2026-05-01", None),
        ("2026-05-01T00:30", "2026-05-01", "00:30:00"),
        ("2026-05-01T00:30:00+03:00", "2026-05-01", "00:30:00"),
        ("2026-04-30T21:30:00Z", "2026-05-01", "00:30:00"),
        ("2026-03-29T00:30:00+02:00", "2026-03-29", "00:30:00"),
        ("2026-03-29T03:30:00", "2026-03-29", "03:30:00"),  # The clocks skip this hour,
        ("2025-10-26T03:30:00", "2025-10-26", "03:30:00"),  # and repeat this one.
        ("2025-10-25T21:30:00Z", "2025-10-26", "00:30:00"),
    ],
)
def test_a_moment_stays_on_the_plants_day(api, settings, given, day, time):
    settings.TIME_ZONE = "Europe/Kyiv"
    reading = api("mechanic").post(READINGS, WEAR | {"date": given}).json()
    event = api("mechanic").post("/api/v1/events/", {"asset": "A", "date": given, "kind": "repair"})
    assert (reading["date"], reading["time"], event.json()["date"]) == (day, time, day)


def test_two_different_times_are_refused(api):
    answer = api().post(READINGS, WEAR | {"date": "2026-05-02T10:00", "time": "11:00"})
    assert answer.json()["errors"][0]["field"] == "time"


@pytest.mark.parametrize("batch", [False, True])
def test_an_unlikely_reading_is_stored_with_its_flag(api, asset, batch):
    likely = make.reading(asset, "2026-05-01", "hours", 100)
    jump = WEAR | {"quantity": "hours", "value": 200}
    answer = api().post(READINGS, [jump] if batch else jump)
    stored = answer.json()[0] if batch else answer.json()
    assert answer.status_code == 201
    assert "24" in stored["flag"]
    assert api().get(f"{READINGS}?flagged=true").json()["results"] == [stored]
    assert [r["id"] for r in api().get(f"{READINGS}?flagged=false").json()["results"]] == [
        likely.pk
    ]


def test_a_batch_flags_the_wear_that_a_single_reading_would(api):
    wear = {"limit": 20, "rate_mean": 1, "rate_sd": 0.1, "measurement_sd": 0.1}
    life = {"life_model": "linear-wear", "life_unit": "years", "parameters": wear}
    make.asset("B", installed="2022-01-01", **life), make.asset("C", installed="2022-01-01", **life)
    values = {"2023-01-01": 1, "2024-01-01": 2, "2025-01-01": 3, "2026-01-01": 15}
    rows = [WEAR | {"date": day, "value": value} for day, value in values.items()]
    singly = [api().post(READINGS, row | {"asset": "B"}).json()["flag"] for row in rows]
    batch = api().post(READINGS, [row | {"asset": "C"} for row in rows]).json()
    assert [bool(flag) for flag in singly] == [False, False, False, True]
    assert [reading["flag"] for reading in batch] == singly


def test_delete_voids_a_reading_and_a_repeated_call_does_not_revive_it(api):
    pk = api().post(READINGS, WEAR).json()["id"]
    assert api().delete(f"{READINGS}{pk}/").status_code == 204
    api().post(READINGS, WEAR)
    assert list(Reading.objects.values_list("pk", "voided")) == [(pk, True)]


def test_an_external_id_corrects_its_reading(api):
    api().post(READINGS, WEAR | {"external_id": "M1"})
    answer = api().post(READINGS, WEAR | {"external_id": "M1", "value": 2})
    assert (answer.status_code, Reading.objects.get().value) == (200, 2)


def test_a_repeated_batch_adds_nothing_but_its_identical_rows_stay_apart(api):
    rows = [{"asset": "A", "date": "2026-05-02", "kind": "downtime", "hours": 1}] * 2
    first, again = api().post("/api/v1/events/", rows), api().post("/api/v1/events/", rows)
    assert (first.status_code, again.status_code, Event.objects.count()) == (201, 200, 2)
    assert again.json() == first.json()


def test_a_batch_marks_its_asset_stale(api, asset):
    asset.refresh_from_db()
    before = asset.revision
    api().post(READINGS, [WEAR, WEAR | {"value": 2}])
    asset.refresh_from_db()
    assert asset.revision == before + 1


def test_a_stop_keeps_what_it_renews_until_told(api):
    make.asset("B")
    stop = {"asset": "A", "start": "2026-06-01", "end": "2026-06-03", "kind": "planned"}
    made = api().post("/api/v1/stops/", stop | {"renews": ["B", "A"]}).json()
    address = f"/api/v1/stops/{made['id']}/"
    assert api().patch(address, {"name": "Summer"}).json()["renews"] == ["A", "B"]
    assert api().patch(address, {"renews": ["C"]}).json()["errors"][0]["field"] == "renews"
    assert api().put(address, stop).json()["renews"] == []


@pytest.mark.parametrize(
    ("query", "values"),
    [
        ("asset=A", [1]),
        ("subtree=A", [1, 2]),
        ("date_from=2026-01-02", [2, 3]),
        ("date_to=2026-01-02", [1, 2]),
        ("quantity=thickness", [3]),
    ],
)
def test_readings_are_filtered(api, asset, query, values):
    make.reading(asset, "2026-01-01", "wear", 1)
    make.reading(make.asset("B", parent=asset), "2026-01-02", "wear", 2)
    make.reading(make.asset("C"), "2026-01-03", "thickness", 3)
    assert [r["value"] for r in api().get(f"{READINGS}?{query}").json()["results"]] == values


def test_paging_skips_nothing_when_a_row_is_deleted_meanwhile(api, asset):
    events = [make.event(asset, "2026-01-01", "repair").pk for _ in range(4)]
    first = api().get("/api/v1/events/?limit=2").json()
    api().delete(f"/api/v1/events/{events[0]}/")
    second = api().get(first["next"]).json()
    assert [event["id"] for event in first["results"] + second["results"]] == events
    assert second["next"] is None


@pytest.mark.parametrize("kind", ["types", "assets", "readings", "events", "stops", "changes"])
def test_a_list_takes_the_same_queries_however_long(api, asset, kind):
    erp, counts = api(), []
    for number in range(3):
        part = make.asset(f"P{number}", parent=asset, type=make.part_type(f"T{number}"))
        make.reading(part, "2026-01-01", "wear", 1)
        make.event(part, "2026-01-01", "repair")
        make.stop(part, "2026-01-01", "2026-01-02", renews=[part])
        with CaptureQueriesContext(connection) as queries:
            assert erp.get(f"/api/v1/{kind}/").status_code == 200
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_thousands_of_readings_go_in_one_batch_and_into_the_feed(api):
    erp = api()
    cursor = erp.get("/api/v1/changes/?cursor=now").json()["cursor"]
    answer = erp.post(READINGS, [WEAR | {"point": str(n)} for n in range(1500)]).json()
    assert [row["point"] for row in answer] == [str(n) for n in range(1500)]
    address, told = f"/api/v1/changes/?cursor={cursor}&kind=reading&limit=1000", []
    while address:
        page = erp.get(address).json()
        address, told = page["next"], told + [change["id"] for change in page["results"]]
    assert told == [row["id"] for row in answer]


def test_a_length_in_another_unit_is_stored_in_millimetres(api):
    assert api().post(READINGS, WEAR | {"value": 350, "unit": "µm"}).json()["value"] == 0.35
    assert api().post(READINGS, WEAR | {"unit": "kg"}).json()["errors"][0]["field"] == "unit"
