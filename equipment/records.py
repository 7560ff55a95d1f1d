"""The one way to write a record: validate, save, note the change, and mark what went stale.

Pages, the API and tasks call these. They raise `ValidationError` or `Refusal`, and then nothing
is written.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.db.models import F, Model, ProtectedError

from equipment import hooks, journal, locks, rules, spelling, tree
from equipment.chunks import chunks
from equipment.models import Asset, Change, Event, PartType, Reading, Stop
from equipment.phrases import Phrase, Refusal
from equipment.terms import CONDITION_QUANTITIES

Record = PartType | Asset | Reading | Event | Stop


class _Gathered(NamedTuple):
    """What `together` puts off until its end."""

    assets: set[int]
    below: set[int]
    readings: list[Reading]


_gathered: ContextVar[_Gathered | None] = ContextVar("gathered", default=None)


@transaction.atomic
def save_type(kind: PartType) -> PartType:
    locks.serialise("register")
    _clean(kind)
    rules.check_type(kind)
    assets = list(kind.assets.all()) if kind.pk else []
    for asset in assets:
        with _naming(asset):
            rules.check_asset(asset)
    if write(kind):
        mark_stale(asset.pk for asset in assets)
    return kind


@transaction.atomic
def save_asset(asset: Asset) -> Asset:
    locks.serialise("register")
    _clean(asset)
    rules.check_asset(asset)
    _check_place(asset)
    if changed := write(asset):
        parents = [pk for pk in changed.get("parent", ()) if pk]
        mark_stale(parents, below=[asset.pk])
    return asset


def edit_assets(assets: Iterable[Asset], changes: Mapping[str, Any]) -> None:
    """The same changes on every asset, or on none."""
    with together():
        for asset in assets:
            for name, value in changes.items():
                setattr(asset, name, value)
            with _naming(asset):
                save_asset(asset)


@transaction.atomic
def save_reading(reading: Reading) -> Reading:
    """An unlikely value is stored and flagged."""
    _clean(reading)
    rules.check_reading(reading.date, reading.quantity, reading.value)
    gathered = _gathered.get()
    if not gathered:
        reading.flag = None if reading.voided else doubt(reading)
    if changed := write(reading):
        if gathered:
            gathered.readings.append(reading)
        else:
            Reading.objects.filter(pk=reading.pk).update(flag=reading.flag)
        assets = [reading.asset_id, *filter(None, changed.get("asset", ()))]
        # A meter also runs the clocks of the parts below.
        quantities = {reading.quantity, *filter(None, changed.get("quantity", ()))}
        mark_stale(assets, below=[] if quantities <= {*CONDITION_QUANTITIES} else assets)
    return reading


def add_readings(readings: list[Reading]) -> None:
    """Many new ones at once. The caller has checked their fields, rules and external IDs."""
    Reading.objects.bulk_create(readings, batch_size=1000)
    ids: dict[int, list[int]] = {}
    for reading in readings:
        ids.setdefault(reading.asset_id, []).append(reading.pk)
    journal.note_many(Reading, Change.Action.CREATED, ids)
    _flag(readings)
    metered = {r.asset_id for r in readings if r.quantity not in CONDITION_QUANTITIES}
    mark_stale(ids, below=metered)


def doubt(reading: Reading) -> Phrase | None:
    """Why a valid reading is unlikely, if it is."""
    return next(filter(None, (check(reading) for check in hooks.reading_doubts)), None)


def void_reading(reading: Reading, reason: str = "") -> Reading:
    reading.voided, reading.note = True, reason or reading.note
    return save_reading(reading)


@transaction.atomic
def save_event(event: Event) -> Event:
    _clean(event)
    rules.check_date("date", event.date)
    stored = event.pk is not None
    if changed := write(event):
        for guard in hooks.event_guards if stored else ():
            guard(event)
        mark_stale([event.asset_id, *filter(None, changed.get("asset", ()))])
    return event


@transaction.atomic
def save_stop(stop: Stop, renews: Iterable[Asset] | None = None) -> Stop:
    """Without `renews`, the stop keeps its list."""
    _clean(stop)
    before = set(stop.renews.all()) if stop.pk else set()
    after = before if renews is None else set(renews)
    rules.check_stop(stop, renews=bool(after))
    write(stop)
    if after != before:
        stop.renews.set(after)
        codes = sorted(a.code for a in before), sorted(a.code for a in after)
        journal.note(
            Stop, Change.Action.UPDATED, [stop.pk], asset_id=stop.asset_id, values={"renews": codes}
        )
    return stop


@transaction.atomic
def delete(record: Record) -> None:
    """For a record entered by mistake. A wrong reading is voided, and an asset is retired."""
    pk, asset_id = record.pk, _asset_id(record)
    values = {name: (value, None) for name, value in values_of(record).items() if _given(value)}
    try:
        record.delete()
    except ProtectedError as error:
        raise Refusal(
            "{name} cannot be deleted: {count} other records depend on it.",
            name=str(record),
            count=len(error.protected_objects),
        ) from None
    journal.note(type(record), Change.Action.DELETED, [pk], asset_id=asset_id, values=values)
    if isinstance(record, Asset) and record.parent_id:
        mark_stale([record.parent_id])
    elif isinstance(record, Reading | Event):
        mark_stale(below=[record.asset_id])


@contextmanager
def together() -> Iterator[None]:
    """One transaction for many writes, which flags readings and marks assets stale at its end."""
    gathered = _Gathered(set(), set(), [])
    with transaction.atomic():
        token = _gathered.set(gathered)
        try:
            yield
        finally:
            _gathered.reset(token)
        _flag(gathered.readings)
        mark_stale(gathered.assets, below=gathered.below)


def mark_stale(assets: Iterable[int] = (), *, below: Iterable[int] = ()) -> None:
    """Call it in the transaction that wrote. `below` also marks everything under those assets."""
    if gathered := _gathered.get():
        gathered.assets.update(assets)
        gathered.below.update(below)
        return
    ids = set(assets)
    if roots := list(below):
        ids.update(
            Asset.objects.filter(pk__in=tree.subtree_ids(roots)).values_list("pk", flat=True)
        )
    for some in chunks(sorted(ids)):
        batch = Asset.objects.filter(pk__in=some)
        # Locked in one order, so that two writers cannot each wait for the other.
        list(batch.select_for_update(no_key=True).order_by("pk").values_list("pk"))
        batch.update(revision=F("revision") + 1)
    for wake in hooks.when_stale if ids else ():
        wake(ids)


def write(record: Model) -> dict[str, tuple[Any, Any]]:
    """Saves any validated record and notes it in the journal. Returns what changed."""
    model = type(record)
    after = values_of(record)
    changed: dict[str, tuple[Any, Any]]
    if record.pk is None:
        action = Change.Action.CREATED
        changed = {name: (None, value) for name, value in after.items() if _given(value)}
        record.save()
    else:
        action = Change.Action.UPDATED
        stored = model._default_manager.select_for_update(no_key=True).filter(pk=record.pk).first()
        if stored is None:
            raise Refusal("{name} has been deleted meanwhile.", name=str(record))
        before = values_of(stored)
        changed = {name: (before[name], now) for name, now in after.items() if before[name] != now}
        if not changed:
            return {}
        record.save(update_fields=changed)
    journal.note(model, action, [record.pk], asset_id=_asset_id(record), values=changed)
    return changed


def describe(error: ValidationError) -> str:
    """One line that names each field at fault."""
    if not hasattr(error, "error_dict"):
        return " ".join(error.messages)
    return " ".join(
        " ".join(messages) if field == NON_FIELD_ERRORS else f"{field}: {' '.join(messages)}"
        for field, messages in error.message_dict.items()
    )


@contextmanager
def _naming(asset: Asset) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        named = Refusal("Asset {code}: {cause}", code=asset.code, cause=refusal.phrase)
        raise named.at(refusal.field) from None


def _flag(readings: list[Reading]) -> None:
    counted = [reading for reading in readings if not reading.voided]
    doubts: dict[int, Phrase] = {}
    for check in hooks.batch_doubts if counted else ():
        doubts |= check(counted)
    for reading in readings:
        if reading.flag != doubts.get(reading.pk):
            reading.flag = doubts.get(reading.pk)
            Reading.objects.filter(pk=reading.pk).update(flag=reading.flag)


def _clean(record: Record) -> None:
    for name, value in values_of(record).items():
        if isinstance(value, str | dict):
            setattr(record, name, spelling.standard(name, value))
    # The rules say the same as the database's constraints, in better words.
    record.full_clean(validate_constraints=False)
    others = type(record)._default_manager.exclude(pk=record.pk).exclude(external_id="")
    if record.external_id and others.filter(external_id=record.external_id).exists():
        raise Refusal("“{id}” is in use already.", id=record.external_id).at("external_id")


def _check_place(asset: Asset) -> None:
    above = tree.ancestors(asset)
    if asset.pk in [ancestor.pk for ancestor in above]:
        raise Refusal("{code} cannot be placed under itself.", code=asset.code).at("parent")
    if len(above) + _height(asset) > tree.MOST_LEVELS:
        raise Refusal("The tree may have at most {count} levels.", count=tree.MOST_LEVELS).at(
            "parent"
        )


def _height(asset: Asset) -> int:
    children: dict[int | None, list[int]] = {}
    for pk, parent in tree.subtree(asset).values_list("pk", "parent") if asset.pk else ():
        children.setdefault(parent, []).append(pk)
    height, level = 0, [asset.pk]
    while level:
        height, level = height + 1, [child for pk in level for child in children.get(pk, [])]
    return height


def values_of(record: Model) -> dict[str, Any]:
    fields = [f for f in record._meta.fields if f.editable and not f.primary_key]
    return {field.name: getattr(record, field.attname) for field in fields}


def _given(value: Any) -> bool:
    return value not in (None, "", {}, [])


def _asset_id(record: Model) -> int | None:
    return record.pk if isinstance(record, Asset) else getattr(record, "asset_id", None)
