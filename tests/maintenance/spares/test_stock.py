from maintenance.spares import stock
from tests import make


def test_taking_never_goes_below_zero(db):
    knife = make.part_type()
    stock.put_back(knife, 2)
    assert [stock.take(knife) for _ in range(3)] == [1, 1, 0]
    assert stock.on_hand(knife) == 0


def test_a_part_with_no_type_or_no_stock_takes_nothing(db):
    assert (stock.take(None), stock.take(make.part_type())) == (0, 0)
