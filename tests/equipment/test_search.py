import pytest

from equipment import search
from equipment.models import Asset
from tests import make


@pytest.mark.parametrize("sign", list("*?[]^-.\\%_()$|+{"))
def test_a_sign_of_any_pattern_language_finds_only_itself(db, sign):
    make.asset("1", name=f"Вал a{sign}b")
    make.asset("2", name="Вал axb ab aab")
    found = Asset.objects.filter(search.matching(f"вАЛ A{sign}B", "code", "name"))
    assert [asset.code for asset in found] == ["1"]
