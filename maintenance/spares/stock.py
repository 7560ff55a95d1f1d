"""Changes to the stock. Each holds the row, so that two orders never take the same spare."""

from django.db import transaction

from equipment import records
from equipment.models import PartType
from maintenance.spares.models import Stock


def on_hand(part_type: PartType | None) -> int:
    found = Stock.objects.filter(type=part_type).first() if part_type else None
    return found.quantity if found else 0


def on_hand_by_type() -> dict[int, int]:
    return dict(Stock.objects.filter(quantity__gt=0).values_list("type", "quantity"))


@transaction.atomic
def save_stock(stock: Stock) -> Stock:
    stock.full_clean(validate_constraints=False)
    records.write(stock)
    return stock


@transaction.atomic
def take(part_type: PartType | None, count: int = 1) -> int:
    """Returns how many there were to take: work that was done is never refused."""
    stock = Stock.objects.select_for_update().filter(type=part_type).first()
    if stock is None:
        return 0
    taken = min(count, stock.quantity)
    stock.quantity -= taken
    records.write(stock)
    return taken


@transaction.atomic
def put_back(part_type: PartType | None, count: int) -> None:
    if part_type and count:
        stock = Stock.objects.select_for_update().filter(type=part_type).first()
        stock = stock or Stock(type=part_type)
        stock.quantity += count
        records.write(stock)
