import threading
from datetime import date, time

import pytest
from django.db import connection

from equipment import hooks, records
from equipment.models import Asset, Change, Event, Reading, Stop
from equipment.phrases import Refusal
from tests import make

pytestmark = pytest.mark.usefixtures("pump")
READINGS = "asset,date,quantity,value\n"
WEAR = "P1,2026-01-05,wear,0.5\n"


def counts(report):
    return [(t.loaded, t.updated, t.repeated, t.refused) for t in report.tallies]


def test_identical_rows_are_kept_and_told(load):
    report = load(READINGS + WEAR * 2)
    assert Reading.objects.count() == 2
    assert "identical to an earlier row: 1" in str(report.notices[0])


def test_equal_rows_are_counted_against_the_stored_ones(load):
    load(READINGS + WEAR * 2)
    assert counts(load(READINGS + WEAR * 3)) == [(1, 0, 2, 0)]


def test_overlapping_files_in_one_load_add_each_row_once(load):
    report = load({"a.csv": READINGS + WEAR, "b.csv": READINGS + WEAR + "P1,2026-02-05,wear,1"})
    assert counts(report) == [(1, 0, 0, 0), (1, 0, 1, 0)]


@pytest.mark.parametrize("external_id", ["", "M1"])
def test_a_voided_reading_is_not_resurrected(load, external_id):
    sheet = (
        f"asset,date,quantity,value,voided,note,external_id\nP1,2026-01-05,wear,5,no,,{external_id}"
    )
    load(sheet)
    records.void_reading(Reading.objects.get(), "Wrong gauge")
    assert counts(load(sheet)) == [(0, 0, 1, 0)]
    assert Reading.objects.values_list("voided", "note").get() == (True, "Wrong gauge")


def test_an_external_id_updates_its_record(load):
    load("asset,date,kind,cost,external_id\nP1,2026-01-05,repair,10,W1")
    assert counts(load("asset,date,kind,external_id\nP1,2026-01-06,failure,W1")) == [(0, 1, 0, 0)]
    assert Event.objects.values_list("date", "kind", "cost").get() == (
        date(2026, 1, 6),
        "failure",
        10,
    )


def test_a_guarded_event_is_repeated_but_not_changed(load, errors, monkeypatch):
    def guard(event):
        raise Refusal("It belongs to an order.")

    monkeypatch.setattr(hooks, "event_guards", [guard])
    sheet = "asset,date,kind,external_id,cost\nP1,2026-01-05,repair,W1,"
    load(sheet + "10")
    assert counts(load(sheet + "10")) == [(0, 0, 1, 0)]
    assert errors(sheet + "20") == ["sheet.csv, row 2: It belongs to an order."]


def test_a_record_gains_an_external_id_but_never_trades_it(load):
    load(READINGS + WEAR)
    sheet = "asset,date,quantity,value,external_id\nP1,2026-01-05,wear,0.5,"
    assert counts(load(sheet + "M1")) == [(0, 1, 0, 0)]
    assert counts(load(sheet + "M2")) == [(1, 0, 0, 0)]


def test_an_external_id_twice_in_a_sheet_is_refused(errors):
    (line,) = errors("asset,date,kind,external_id\nP1,2026-01-05,repair,W\nP1,2026-01-06,repair,W")
    assert line.startswith("sheet.csv, row 3, external_id: “W” is in row 2 too.")


def test_a_broken_rule_names_the_place_the_cause_and_the_remedy(errors):
    assert errors(READINGS + WEAR + "\nP1,2026-01-05,hardness,1557", "readings.csv") == [
        "readings.csv, row 4, value: 1557 is outside 50–700 HB. Is a decimal point missing?"
    ]


def test_a_code_that_lost_its_zeros_or_its_alphabet_gets_a_suggestion(errors):
    make.asset("007")
    found = errors(READINGS + "7,2026-01-05,wear,1\nР1,2026-01-05,wear,1")
    assert [line.split("mean ")[1] for line in found] == ["“007”?", "“P1”?"]


def test_errors_past_the_cap_are_counted(errors):
    found = errors(READINGS + "P1,2026-01-05,wear,x\n" * 130)
    assert (len(found), found[-1]) == (101, "Further errors, not shown: 30")


@pytest.mark.parametrize(("quantity", "stale"), [("hours", True), ("wear", False)])
def test_a_meter_makes_the_parts_below_stale(load, pump, quantity, stale):
    seal = make.asset("seal", parent=pump)
    before = Asset.objects.get(pk=seal.pk).revision
    load(f"{READINGS}P1,2026-01-05,{quantity},1")
    assert (Asset.objects.get(pk=seal.pk).revision > before) == stale


def test_the_journal_has_the_new_records_by_asset(load, pump):
    load(READINGS + WEAR * 2)
    change = Change.objects.get(model="equipment.reading")
    assert (change.asset_id, change.ids) == (pump.pk, sorted(r.pk for r in Reading.objects.all()))


def test_a_moment_with_a_zone_goes_to_the_plants_clock(load, settings):
    settings.TIME_ZONE = "Europe/Kyiv"
    load(f"{READINGS}P1,2026-03-31T21:30:00Z,hours,1\nP1,2026-04-01 00:30,hours,2")
    assert set(Reading.objects.values_list("date", "time")) == {(date(2026, 4, 1), time(0, 30))}


@pytest.mark.parametrize("cell", ["P1; a b", "a b,P1", '["P1", "a b"]'])
def test_a_stop_renews_the_assets_listed(load, cell):
    make.asset("a b")
    sheet = f"asset\tstart\tend\tkind\trenews\nP1\t2026-05-01\t2026-05-03\tplanned\t{cell}"
    load(sheet)
    assert {asset.code for asset in Stop.objects.get().renews.all()} == {"P1", "a b"}
    assert counts(load(sheet)) == [(0, 0, 1, 0)]


def test_a_stop_cannot_end_before_it_starts(errors):
    assert "row 2, end" in errors("asset,start,end,kind\nP1,2026-05-03,2026-05-01,planned")[0]


def test_missing_machines_and_their_parts_are_created_on_request(load):
    sheet = "machine,component,date,kind\nEX1,tooth,2026-01-05,failure\nP1,,2026-01-05,repair"
    load(sheet, columns={"component": "part"}, create_assets=True)
    failed = Event.objects.get(kind="failure").asset
    assert (failed.code, failed.parent.code, failed.type.code) == ("EX1-tooth", "EX1", "tooth")
    assert Event.objects.get(kind="repair").asset.code == "P1"


@pytest.mark.django_db(transaction=True)
def test_two_loads_at_once_do_not_duplicate(load):
    def run(name):
        load(READINGS + WEAR * 500, name)
        connection.close()

    threads = [threading.Thread(target=run, args=[f"{n}.csv"]) for n in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert Reading.objects.count() == 500
