from equipment.models import Asset, Change, Reading
from equipment.sheets.loading import load_files
from tests import make


def test_the_example_plant_loads(plant):
    assert Asset.objects.get(code="BF3-SHELL").parent.code == "BF3"
    assert Reading.objects.count() == 140


def test_the_same_files_twice_change_nothing(plant):
    before = list(Asset.objects.values()), Change.objects.count()
    report = load_files(make.PLANT_FILES)
    assert all(tally.repeated == tally.rows > 0 for tally in report.tallies)
    assert (list(Asset.objects.values()), Change.objects.count()) == before
