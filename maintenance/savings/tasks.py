from datetime import date

from django.db import transaction
from django.utils import timezone

from equipment import operations
from equipment.models import Asset, Operation
from equipment.operations import Run, operation
from equipment.phrases import Phrase, Refusal
from maintenance.savings.simulating import parts_to_simulate, simulate


def start_simulating(under: Asset | None, years: int) -> Operation:
    today = timezone.localdate()
    parts_to_simulate(today, under, years)
    return operations.start(
        simulate_in_background,
        Phrase("Simulating the plant"),
        as_of=today.isoformat(),
        under=under and under.pk,
        years=years,
    )


@operation
def simulate_in_background(run: Run, as_of: str, under: int | None, years: int) -> None:
    asset = Asset.objects.filter(pk=under or 0).first()
    if under and not asset:
        raise Refusal("The asset has been deleted. Choose another.")
    step = Phrase("Running the same lives under three policies")
    simulation = simulate(
        date.fromisoformat(as_of), asset, years, progress=lambda share: run.report(share, step)
    )
    with transaction.atomic():
        simulation.save()
        run.finish(page=simulation.get_absolute_url())
