import numpy as np
import pytest

from reliability.calculators.bearings import Lining
from reliability.maths.arrays import floats
from reliability.maths.bearings import BearingLife
from reliability.maths.cracks import CrackLife, CrackMixture

LEVELS = floats([[0.2], [0.5], [0.9], [0.999]])
THREE_SECTIONS = Lining.parse(Lining.about.example | {"cracks": 2})
ONE_SECTION = Lining.parse(Lining.about.example | {"zones": Lining.about.example["zones"][:1]})
LIVES = [
    CrackLife(*map(floats, ([4.3, 5], [0.42, 0.3], [152, 30], [0.33, 0]))),
    CrackMixture.of_steels([None, "09G2S"]),
    BearingLife.of([THREE_SECTIONS, ONE_SECTION]),
]


@pytest.mark.parametrize("life", LIVES)
def test_reliability_at_the_guaranteed_life_is_the_level(life):
    assert life.reliability(life.life(LEVELS)) == pytest.approx(np.tile(LEVELS, 2))


@pytest.mark.parametrize("life", LIVES)
def test_reliability_starts_at_one_and_never_rises(life):
    chances = life.reliability(np.append(0, np.geomspace(1e-3, 1e12, 200))[:, None])
    assert chances[0] == pytest.approx(1)
    assert (np.diff(chances, axis=0) <= 1e-15).all()


def test_a_shorter_list_is_not_changed_by_a_longer_one_beside_it():
    assert LIVES[1].life(0.98)[1] == pytest.approx(CrackMixture.of_steels(["09G2S"]).life(0.98)[0])
    assert LIVES[2].life(0.9)[1] == pytest.approx(BearingLife.of([ONE_SECTION]).life(0.9)[0])
