"""Gives parts what their type has learned: its wear prior, and its accepted fit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet, Sum
from django.utils import timezone

from equipment import locks, records
from equipment.models import Asset, PartType
from equipment.phrases import Phrase, Refusal
from reliability.assessments.results import Forecast
from reliability.learning import fits
from reliability.learning.models import AcceptedFit, FleetPrior
from reliability.learning.siblings import WEAR_MODEL, siblings, wears_like
from reliability.maths.wear_inputs import LearnedPrior, WearPart
from reliability.maths.wear_learning import learn

FEWEST_SIBLINGS = 5

_LOCK = "learn"
_Stamp = tuple[int, int]


def teach(blanks: Sequence[Forecast], *, stored: bool = False) -> None:
    """Sets `prior` or `fitted` on forecasts of one day, from the records up to that day.

    With `stored` it takes the priors as the last sweep left them, and so never has to learn.
    """
    by_type: dict[PartType, list[Forecast]] = defaultdict(list)
    for forecast in blanks:
        if forecast.asset.type:
            by_type[forecast.asset.type].append(forecast)
    if not by_type:
        return
    as_of = blanks[0].as_of
    kinds = {kind.pk: kind for kind in by_type}
    for fit in AcceptedFit.objects.filter(type__in=list(kinds), last_failure__lte=as_of):
        fits.apply(fit, kinds[fit.type_id], by_type[kinds[fit.type_id]])
    wearing = [kind for kind in by_type if kind.life_model == WEAR_MODEL]
    rows = FleetPrior.objects.in_bulk([kind.pk for kind in wearing])
    stamps = {} if stored or not wearing else _stamps(wearing)
    for kind in wearing:
        row = rows.get(kind.pk)
        if kind.pk in stamps and _changes(row, stamps[kind.pk], as_of):
            row = _learned(kind, as_of, stamps[kind.pk], row)
        if row and row.prior:
            _give_prior(row, kind, by_type[kind])


def refresh() -> None:
    """Learns again for the types whose records changed. Call it outside a transaction."""
    locks.share(_refresh_type, _LOCK, _outdated(PartType.objects.all()))


def refresh_if_idle() -> None:
    """The same, unless someone else is learning."""
    for pk in _outdated(PartType.objects.all()):
        with locks.holding(f"{_LOCK} {pk}", wait=False) as won:
            if not won:
                return
            _refresh_type(pk)


def refresh_unlearned() -> None:
    """Before assessing a bulk load, so that its parts are not first shown on design values."""
    learned = FleetPrior.objects.filter(prior__isnull=False).values("type")
    unlearned = PartType.objects.exclude(pk__in=learned)
    locks.share(_refresh_type, _LOCK, _outdated(unlearned, least_changes=FEWEST_SIBLINGS))


def _outdated(kinds: QuerySet[PartType], least_changes: int = 1) -> list[int]:
    today, rows = timezone.localdate(), FleetPrior.objects.in_bulk()
    stamps = _stamps(kinds.filter(life_model=WEAR_MODEL))
    return [pk for pk in stamps if _changes(rows.get(pk), stamps[pk], today) >= least_changes]


def _refresh_type(pk: int) -> None:
    today = timezone.localdate()
    # The stamp is read first, so that a write from here on leaves the row behind.
    stamp = _stamps([PartType(pk=pk)]).get(pk)
    kind, old = PartType.objects.filter(pk=pk).first(), FleetPrior.objects.filter(pk=pk).first()
    if kind is None or stamp is None or not _changes(old, stamp, today):
        return
    new = _learned(kind, today, stamp, old)
    with transaction.atomic():
        if (new.prior, new.withheld) != ((old.prior, old.withheld) if old else (None, [])):
            assets = list(kind.assets.values_list("pk", flat=True))
            records.mark_stale(assets)
            new.revisions += len(assets)
        new.save()


def _stamps(kinds: Iterable[PartType]) -> dict[int, _Stamp]:
    """Every write that bears on a part raises its revision, and so its type's sum."""
    sums = Asset.objects.filter(type__in=kinds).values_list("type")
    return {
        pk: (int(members), int(revisions))
        for pk, members, revisions in sums.annotate(Sum("pk"), Sum("revision"))
    }


def _changes(row: FleetPrior | None, stamp: _Stamp, as_of: date) -> float:
    if row is None or row.as_of != as_of or row.members != stamp[0]:
        return float("inf")
    return abs(stamp[1] - row.revisions)


def _learned(kind: PartType, as_of: date, stamp: _Stamp, old: FleetPrior | None) -> FleetPrior:
    """Not saved."""
    row = FleetPrior(type=kind, as_of=as_of, members=stamp[0], revisions=stamp[1])
    try:
        fleet = siblings(kind, as_of)
        if not fleet.parameters.learn:
            raise Refusal("Its parameter “learn” is off.")
        if len(fleet.lives) < FEWEST_SIBLINGS:
            raise Refusal(
                "Lives with enough readings: {count} of the {needed} needed.",
                count=len(fleet.lives),
                needed=FEWEST_SIBLINGS,
            )
        row.digest, row.limit = fleet.digest(), fleet.parameters.limit
        if old and old.prior and old.digest == row.digest:
            row.prior = old.prior
        else:
            row.prior = learn(fleet.readings(), fleet.parameters.limit).model_dump()
        if len(fleet.lives) == FEWEST_SIBLINGS:
            row.withheld = [life.asset.pk for life in fleet.lives if life.present]
    except Refusal as refusal:
        row.obstacle = refusal.phrase
    return row


def _give_prior(row: FleetPrior, kind: PartType, parts: Sequence[Forecast]) -> None:
    prior = LearnedPrior.model_validate(row.prior)
    note = Phrase("Its wear is learned from {count} lives of its type.", count=prior.siblings)
    for part in parts:
        if part.fitted or part.asset.pk in row.withheld or not wears_like(kind, part.settings):
            continue
        try:
            own = WearPart.parse(part.settings.parameters)
        except Refusal:
            continue
        if own.learn and own.falling == (row.limit is not None and row.limit < own.initial_mean):
            part.prior = prior
            part.notes.append(note)
