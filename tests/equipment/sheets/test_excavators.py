"""5,485 real work orders of five excavators (Hodkiewicz and Ho, 2016), as event history."""

import csv
from collections import defaultdict
from datetime import date

import pytest
from scipy import stats

from equipment.models import Event, PartType
from equipment.sheets.loading import load_files
from equipment.sheets.options import Options
from equipment.sheets.report import Refused
from reliability.learning import fits, lives

ROWS = 5485
# Each machine's last order. Its parts are known to have lasted no longer.
RETIRED = {
    "A": date(2008, 12, 8),
    "B": date(2005, 9, 10),
    "C": date(2012, 12, 13),
    "D": date(2011, 10, 18),
    "E": date(2011, 12, 1),
}
ORDER_TYPES = {"PM01": "failure", "PM02": "replacement"} | dict.fromkeys(
    ["PM04", "PM05", "PM06", "PM13"], "repair"
)
BY_PART = Options(
    columns={"Part": "part", "Action": "kind", "PMType": "kind"},
    values={
        "part": {"NA": ""},
        "kind": {"PM01-Replace": "failure", "PM02-Replace": "replacement", "*": "repair"},
    },
    create_assets=True,
    skip_bad_rows=True,
)


def test_every_raw_order_is_accounted_for(db, reference_data):
    paths = [reference_data / "cmms_excavator_raw.csv"]
    mapped = {"values": {"kind": ORDER_TYPES}, "create_assets": True}
    with pytest.raises(Refused, match="row 3454, PMType"):
        load_files(paths, Options(**mapped))
    first, again = (load_files(paths, Options(**mapped, skip_bad_rows=True)) for _ in range(2))
    assert (first.tallies[0].loaded, first.tallies[0].refused) == (ROWS - 1, 1)
    assert (again.tallies[0].repeated, again.tallies[0].refused) == (ROWS - 1, 1)
    assert any("identical to an earlier row: 358" in str(notice) for notice in first.notices)
    assert Event.objects.filter(cost__lt=0).count() == 6


def lives_in_the_file(path, part):
    """Days between a part's renewals, as (failed, survived), found without Resurs."""
    renewals = defaultdict(dict)
    with path.open() as file:
        for row in csv.DictReader(file):
            if (row["Part"], row["Action"]) == (part, "Replace") and row["PMType"] < "PM03":
                own, day = renewals[row["Asset"]], date.fromisoformat(row["BscStartDate"])
                own[day] = own.get(day) or row["PMType"] == "PM01"
    ended = {True: [], False: []}
    for machine, own in renewals.items():
        days = sorted(own)
        for start, end in zip(days, [*days[1:], RETIRED[machine]], strict=True):
            if end > start:
                ended[own.get(end, False)].append((end - start).days)
    return ended[True], ended[False]


def test_the_cleaned_orders_give_a_fitted_life_of_bucket_teeth(load, reference_data):
    load("code,name,retired\n" + "".join(f"{c},{c},{day}\n" for c, day in RETIRED.items()))
    path = reference_data / "cmms_excavator_cleaned.csv"
    (tally,) = load_files([path], BY_PART).tallies
    assert (tally.rows, tally.refused) == (ROWS, 1)
    teeth = PartType.objects.get(code="GET")
    offered = fits.offer(teeth, lives.evidence(teeth, date(2013, 1, 1)))
    fit = next(each for each in offered if each.family == "weibull")
    failed, survived = lives_in_the_file(path, "GET")
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=survived), floc=0)
    assert (fit.shape[0], fit.scale[0]) == pytest.approx((shape, scale), rel=1e-3)
