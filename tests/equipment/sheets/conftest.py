import pytest

from equipment.sheets.loading import load_files
from equipment.sheets.options import Options
from equipment.sheets.report import Refused
from tests import make


@pytest.fixture
def load(db, tmp_path):
    """load("asset,date,...", "readings.csv", decimal="comma"); a dict gives several files."""

    def run(content, name="sheet.csv", *, dry_run=False, **options):
        files = content if isinstance(content, dict) else {name: content}
        for name, data in files.items():
            (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return load_files([tmp_path / name for name in files], Options(**options), dry_run=dry_run)

    return run


@pytest.fixture
def errors(load):
    """As `load`, for files that must be refused. Returns the errors as the user reads them."""

    def run(*arguments, **options):
        with pytest.raises(Refused) as refused:
            load(*arguments, **options)
        return refused.value.report.error_lines()

    return run


@pytest.fixture
def pump(db):
    return make.asset("P1")
