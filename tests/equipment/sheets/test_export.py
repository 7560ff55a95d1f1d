import io
import json
from datetime import time

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import translation

from equipment.models import Asset
from equipment.sheets import exporting
from equipment.sheets.kinds import KINDS
from equipment.sheets.loading import load_files
from equipment.sheets.writing import to_csv
from tests import make

TEXTS = [
    "=1+1",
    "+380",
    "-x",
    "@a",
    "'=b",
    "#N/A",
    'Ґ Є І Ї п\'ять ’ "x"; y, z',
    "a\r\nb\nc",
    "_x000D_",
    " padded\u00a0",
]


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=out)
    return out.getvalue()


def awkward_plant():
    life = {"life_model": "weibull", "parameters": {"shape": 1.234, "scale": 0.1 + 0.2}}
    kind = make.part_type("007", needs_stop=False, job_cost=1.234, route="One\nTwo", **life)
    root = make.asset("Total", name="12", structure=True, installed="1900-01-01")
    parts = [make.asset(code, type=kind, parent=root) for code in ("-", "a; b", "=Ї/1.0")]
    for number, text in enumerate(TEXTS):
        make.asset(f"{number}", name=text, external_id=f"0{number}")
        make.event(root, "2026-02-01", "repair", note=text, cost=-73.151)
    for value, clock in ((0.1 + 0.2, None), (1e-300, time()), (1e-300, time(1, 2, 3, 456789))):
        make.reading(root, "2026-02-01", "load", value, time=clock, point="01", voided=not clock)
    make.reading(root, "2026-02-02", "Знос", 1.234, point=" in\u00a0let")
    make.stop(root, "2026-02-01", "2026-02-03", renews=parts, category="II")


def stored():
    return {name: exporting.records(kind) for name, kind in KINDS.items()}


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_an_export_reads_back_unchanged(db, tmp_path, extension, language):
    paths = [
        tmp_path / f"{name}.{extension}" for name in (KINDS if extension == "csv" else ["all"])
    ]
    with transaction.atomic(), translation.override(language):
        awkward_plant()
        before = stored()
        for path in paths:
            run("export", path.stem, "--output", path)
        assert all(tally.repeated == tally.rows for tally in load_files(paths).tallies)
        transaction.set_rollback(True)
    load_files(paths)
    assert stored() == before


def test_text_is_never_a_formula(db):
    make.asset("A", name="=1+1")
    cell = openpyxl.load_workbook(io.BytesIO(exporting.workbook()))["assets"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    content = to_csv(exporting.sheet(KINDS["assets"]))
    assert content.startswith(b"\xef\xbb\xbf")
    assert b"\r\nA,'=1+1," in content


def test_the_template_explains_every_column_and_loads_once_filled(load):
    book = openpyxl.load_workbook(io.BytesIO(exporting.template()))
    assert book["help"].max_row == 1 + sum(len(kind.fields) for kind in KINDS.values())
    book["assets"].append(["007", "Pump"])
    book.save(content := io.BytesIO())
    assert not load(content.getvalue(), "template.xlsx").notices
    assert Asset.objects.get().code == "007"


def test_without_a_file_an_export_is_json(pump):
    assert [asset["code"] for asset in json.loads(run("export", "assets"))] == ["P1"]


def test_the_command_maps_skips_and_accounts_for_every_row(db, tmp_path):
    (path := tmp_path / "orders.csv").write_text("Unit,Day,PM\nA,1/2/2026,PM01\nA,never,PM01")
    options = ["--column=Unit=asset", "--column=PM=kind", "--value=kind:PM01=failure"]
    options += ["--dates=dmy", "--create-assets", "--errors", tmp_path / "errors.csv"]
    with pytest.raises(CommandError, match=r"orders\.csv, row 3, Day: “never” is not a date"):
        run("load", path, *options)
    said = run("load", path, *options, "--skip-bad-rows")
    assert "events, 2 in all: 1 loaded, 0 updated, 0 repeated, 1 refused." in said
    assert "orders.csv,3,Day" in (tmp_path / "errors.csv").read_text()


def test_a_file_that_is_not_there_is_named(db, tmp_path):
    with pytest.raises(CommandError, match=r"nowhere\.csv: The file cannot be read"):
        run("load", tmp_path / "nowhere.csv")
