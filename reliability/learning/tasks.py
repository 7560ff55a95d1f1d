from celery import shared_task
from django.db import transaction
from django.urls import reverse

from equipment.models import PartType
from equipment.operations import Run, operation
from equipment.phrases import Phrase, Refusal
from reliability.learning import backtests, priors


@shared_task(every=5)
def learn_priors() -> None:
    priors.refresh_if_idle()


@operation
def run_backtest(run: Run, type_id: int, limit: float) -> None:
    kind = PartType.objects.filter(pk=type_id).first()
    if kind is None:
        raise Refusal("The type has been deleted meanwhile.")
    step = Phrase("Forecasting each life from the others")
    result = backtests.compute(kind, limit, lambda share: run.report(share, step))
    with transaction.atomic():
        result.save()
        run.finish(page=reverse("type-backtest", args=[kind.pk]))
