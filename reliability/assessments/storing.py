"""Keeps today's stored assessments up to date, chunk by chunk."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from equipment import journal, locks, tree
from equipment.chunks import chunks
from equipment.models import Asset, Change, Reading, Strategy
from equipment.parts import is_part, settings_of, with_types
from equipment.phrases import Phrase
from reliability.assessments import branches
from reliability.assessments.engine import work_out
from reliability.assessments.loading import histories
from reliability.assessments.models import Assessment, PastForecast
from reliability.assessments.results import Forecast, finite
from reliability.assessments.tables import upsert
from reliability.learning import priors

CHUNK = 1000
"""A chunk is the assets whose ids have the same quotient by this. One worker has it at a time."""

_LOCK = "assess"
_REMEMBERED = ("state", "limit_date", "guaranteed_life", "median_life", "basis")


@dataclass(frozen=True)
class Result:
    assessment: Assessment
    # Why some of the asset's readings are unlikely, by reading id.
    doubts: dict[int, Phrase]


def refresh() -> None:
    """Assesses whatever is stale, here and now. Call it outside a transaction."""
    priors.refresh()
    locks.share(lambda chunk: refresh_assets(_ids_of(chunk)), _LOCK, stale_chunks())


def stale_assets() -> QuerySet[Asset]:
    """Those with no result for today's records, and those out of service that still have one."""
    today = timezone.localdate()
    out = branches.out_of_service(today)
    fresh = Q(assessment__as_of=today, assessment__revision__gte=F("revision"))
    unassessed = Q(assessment__isnull=True)
    return Asset.objects.filter((~out & (unassessed | ~fresh)) | (out & ~unassessed))


def waiting(ids: Collection[int]) -> set[int]:
    """Those of the assets that are stale, or sum up one that is."""
    stale = stale_assets().filter(pk__in=tree.subtree_ids(ids))
    above = Asset.objects.filter(pk__in=tree.lineage_ids(stale.values_list("pk", flat=True)))
    return set(above.values_list("pk", flat=True)).intersection(ids)


def stale_chunks() -> list[int]:
    return sorted({pk // CHUNK for pk in stale_assets().values_list("pk", flat=True)})


def refresh_chunk(chunk: int) -> None:
    """Unless another worker has it."""
    with locks.holding(f"{_LOCK} {chunk}", wait=False) as won:
        if won:
            refresh_assets(_ids_of(chunk))


def _ids_of(chunk: int) -> range:
    return range(chunk * CHUNK, (chunk + 1) * CHUNK)


def refresh_assets(ids: Collection[int]) -> None:
    """Those that are stale. It needs no lock, since `store` keeps the newer of two results."""
    today = timezone.localdate()
    if stale := list(stale_assets().filter(pk__in=ids).values_list("pk", flat=True)):
        store(stale, compute(stale, today), today)


def compute(ids: Sequence[int], today: date) -> list[Result]:
    """For those in service. Revisions are read before the records, so none is overstated."""
    chosen = Asset.objects.filter(pk__in=ids).exclude(branches.out_of_service(today))
    assets = with_types(chosen.annotate(is_node=branches.has_children()))
    settings = [settings_of(asset) for asset in assets]
    records = histories(assets, today, settings=settings)
    parts = {
        asset.pk: Forecast(asset, own, today, records[asset.pk])
        for asset, own in zip(assets, settings, strict=True)
        if is_part(asset, has_children=asset.is_node) and (asset.installed or today) <= today
    }
    priors.teach(list(parts.values()), stored=True)
    work_out(list(parts.values()))
    results = []
    for asset in assets:
        doubts = records[asset.pk].meter_doubts
        if part := parts.get(asset.pk):
            results.append(Result(as_assessment(part), doubts | part.doubts))
        else:
            node = Assessment(asset=asset, as_of=today, revision=asset.revision, is_part=False)
            results.append(Result(node, doubts))
    return results


def as_assessment(forecast: Forecast) -> Assessment:
    """Not saved."""
    assessment = Assessment(
        asset=forecast.asset,
        as_of=forecast.as_of,
        revision=forecast.asset.revision,
        is_part=True,
        alerts=forecast.settings.strategy != Strategy.RUN_TO_FAILURE,
        state=forecast.state,
        damage=finite(forecast.damage),
        limit_date=forecast.limit_date,
        life_unit=forecast.settings.life_unit,
        age=finite(forecast.age),
        usage=finite(forecast.usage),
        median_life=finite(forecast.median_life),
        guaranteed_life=finite(forecast.guaranteed_life),
        remaining=finite(forecast.remaining),
        reliability=forecast.reliability,
        failure_chance=forecast.failure_chance,
        basis=forecast.basis,
        last_reading=forecast.last_reading,
        notes=forecast.notes,
        error=forecast.error,
    )
    branches.sum_up_leaf(assessment)
    return assessment


@transaction.atomic
def store(ids: Sequence[int], results: Sequence[Result], today: date) -> None:
    """Drops a result that a newer one has overtaken, and removes those of `ids` out of service."""
    # One at a time, so that each roll-up sees the children that the one before it wrote.
    locks.serialise("assessments")
    if today != timezone.localdate():
        return
    assets = Asset.objects.filter(pk__in=ids)
    in_service = assets.exclude(branches.out_of_service(today))
    revisions = dict(in_service.values_list("pk", "revision"))
    stored = Assessment.objects.in_bulk(ids)
    results = [
        result
        for result in results
        if (pk := result.assessment.pk) in revisions
        and (pk not in stored or stored[pk].revision <= result.assessment.revision)
    ]
    gone = sorted(stored.keys() - revisions.keys())
    Assessment.objects.filter(pk__in=gone).delete()
    written = {result.assessment.pk: result.assessment for result in results}
    now = timezone.now()
    for pk, new in written.items():
        same = pk in stored and new.outcome() == stored[pk].outcome()
        new.changed = stored[pk].changed if same else now
    upsert(list(written.values()), "asset_id")
    nodes = {node.pk: node for node, changed in branches.rolled_up(ids, today) if changed}
    for node in nodes.values():
        node.changed = now
    upsert(list(nodes.values()), "asset_id")
    _note(written | nodes, stored, gone)
    _remember([result.assessment for result in results], stored)
    _flag([r for r in results if r.assessment.revision == revisions[r.assessment.pk]], today)


def _note(written: dict[int, Assessment], stored: dict[int, Assessment], gone: list[int]) -> None:
    changed = [
        pk
        for pk, new in written.items()
        if pk not in stored or new.outcome() != stored[pk].outcome()
    ]
    with journal.acting_as(""):
        for action, ids in ((Change.Action.UPDATED, changed), (Change.Action.DELETED, gone)):
            if ids:
                journal.note_many(Assessment, action, {None: sorted(ids)})


def _remember(assessments: list[Assessment], stored: dict[int, Assessment]) -> None:
    def gist(assessment: Assessment | None) -> object:
        return assessment and (assessment.state, assessment.limit_date, assessment.basis)

    moved = [
        PastForecast(asset_id=new.pk, as_of=new.as_of, **{n: getattr(new, n) for n in _REMEMBERED})
        for new in assessments
        if new.is_part and gist(new) != gist(stored.get(new.pk))
    ]
    upsert(moved, "asset_id", "as_of")


def _flag(results: list[Result], today: date) -> None:
    doubts = {pk: doubt for result in results for pk, doubt in result.doubts.items()}
    assets = [result.assessment.pk for result in results]
    flagged = Reading.objects.filter(asset__in=assets, flag__isnull=False)
    flags = {
        pk: flag for pk, flag, day in flagged.values_list("pk", "flag", "date") if day <= today
    }
    wrong = sorted(pk for pk in doubts.keys() | flags.keys() if doubts.get(pk) != flags.get(pk))
    for some in chunks(wrong):
        # A reading that someone is writing will be assessed again when they are done.
        rows = Reading.objects.filter(pk__in=some)
        free = list(
            rows.select_for_update(skip_locked=True, no_key=True).values_list("pk", flat=True)
        )
        for pk in free:
            Reading.objects.filter(pk=pk).update(flag=doubts.get(pk))
        with journal.acting_as(""):
            journal.note_many(Reading, Change.Action.UPDATED, {None: free})
