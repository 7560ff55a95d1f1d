"""The viewsets that every app's routes build on."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, cast

from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import Http404
from django.urls import URLPattern
from django.utils.translation import gettext as _
from rest_framework import viewsets
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from equipment import locks, records
from equipment.access import Ability
from equipment.api.batches import write_all
from equipment.api.filters import having
from equipment.api.problems import Conflict
from equipment.api.versions import check_match, tagged
from equipment.phrases import Refusal


def routes(prefix: str, viewset: type[viewsets.ViewSetMixin], name: str) -> list[URLPattern]:
    """Named `NAME-list`, `NAME-detail`, and `NAME-ACTION` for each `@action`."""
    router = SimpleRouter()
    router.register(prefix, viewset, name)
    # A code may hold slashes, so the route that ends with it has to be tried last.
    found = cast(list[URLPattern], router.get_urls())
    return sorted(found, key=lambda route: route.name == f"{name}-detail")


class ByCode:
    """Put it first among a viewset's bases. `lookup_field` may also be "asset__code"."""

    lookup_field = "code"
    lookup_url_kwarg: str | None = "code"
    lookup_value_regex = ".+"


class ReadViewSet(viewsets.ReadOnlyModelViewSet[Any]):
    lookup_value_regex = "[0-9]+"

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(self.show_all(page or []))

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return tagged(self.show(self.get_object()))

    def show(self, record: Model) -> Any:
        return self.show_all([record])[0]

    def show_all(self, records: Sequence[Any]) -> Sequence[Any]:
        """For a page of the list or of the change feed, in a constant number of queries."""
        return [self._serializer.to_representation(record) for record in records]

    def get_locked(self) -> Any:
        """The addressed record, held until the transaction ends, if it meets If-Match."""
        record = self._hold(self.get_object())
        check_match(self.request, self.show(record))
        return record

    def _hold(self, record: Model) -> Any:
        row = type(record)._default_manager.filter(pk=record.pk)
        if not row.select_for_update(no_key=True).values_list("pk"):
            raise Http404
        return self.get_queryset().get(pk=record.pk)

    @cached_property
    def _serializer(self) -> Any:
        # Building its fields takes longer than writing a row, so a batch does it once.
        return self.get_serializer()


class RecordViewSet(ReadViewSet):
    """Adds upsert and batches on POST, PUT, PATCH and DELETE. A subclass gives `save`."""

    queryset: QuerySet[Any]
    write_ability = Ability.EDIT
    keys: tuple[str, ...] = ("external_id",)
    """The fields by which POST recognises a stored record."""

    def save(self, record: Any, **related: Any) -> None:
        """Validates and stores. `related` holds the many-to-many fields that were given."""
        raise NotImplementedError

    def remove(self, record: Any) -> None:
        records.delete(record)

    def order(self, rows: Sequence[Any]) -> Iterable[int]:
        """The indices of a batch's rows, in the order of writing."""
        return range(len(rows))

    def find(self, values: dict[str, Any]) -> Model | None:
        """The stored record that a posted row stands for."""
        given = [key for key in self.keys if values.get(key)]
        found = {having(self._held(), key, values[key]).first() for key in given} - {None}
        if len(found) > 1:
            message = _("This belongs to another record than “{value}”.")
            raise ValidationError({given[-1]: message.format(value=values[given[0]])})
        return found.pop() if found else None

    def upsert_all(self, rows: Any) -> Sequence[tuple[Model, bool]]:
        """Each row's record, and whether it is new."""
        seen: set[tuple[str, Any]] = set()
        return write_all(rows, lambda row: self._upsert(row, seen), self.order)

    @transaction.atomic
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        self._take_turn()
        if not isinstance(request.data, list):
            record, created = self._upsert(request.data, set())
            return tagged(self.show(record), 201 if created else 200)
        done = self.upsert_all(request.data)
        status = 201 if any(created for record, created in done) else 200
        return Response(self.show_all([record for record, created in done]), status)

    @transaction.atomic
    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        self._take_turn()
        record = self.get_locked()
        values = self._defaults(record) | self._serializer.run_validation(request.data)
        return tagged(self.show(self._write(record, values)))

    @transaction.atomic
    def partial_update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        self._take_turn()
        record = self.get_locked()
        values = self.get_serializer(partial=True).run_validation(request.data)
        return tagged(self.show(self._write(record, values)))

    @transaction.atomic
    def destroy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        self._take_turn()
        try:
            self.remove(self.get_locked())
        except Refusal as refusal:
            raise Conflict(str(refusal)) from None
        return Response(status=204)

    def _held(self) -> QuerySet[Any]:
        """The rows that it finds are held until the transaction ends."""
        return self.queryset.model._default_manager.select_for_update(no_key=True)

    def _take_turn(self) -> None:
        # Two upserts of one new record must not both create it. One lock for all kinds, taken
        # before any row's, also keeps two batches from each waiting for the other.
        locks.serialise("register")

    def _upsert(self, row: Any, seen: set[tuple[str, Any]]) -> tuple[Model, bool]:
        values = self._serializer.run_validation(row)
        for key in filter(values.get, self.keys):
            if (key, values[key]) in seen:
                raise ValidationError({key: _("Another row of this batch has the same value.")})
            seen.add((key, values[key]))
        stored = self.find(values)
        record = stored or self.queryset.model()
        if "If-Match" in self.request.headers:
            check_match(self.request, self.show(record) if stored else None)
        return self._write(record, values), stored is None

    def _write(self, record: Model, values: dict[str, Any]) -> Model:
        many = {field.name for field in record._meta.many_to_many}
        before = records.values_of(record)
        for name in values.keys() - many:
            setattr(record, name, values[name])
        related = {name: values[name] for name in values.keys() & many}
        if related or record.pk is None or records.values_of(record) != before:
            self.save(record, **related)
        return record

    def _defaults(self, record: Model) -> dict[str, Any]:
        fields = self._serializer.fields
        writable = {field.source for field in fields.values() if not field.read_only}
        defaults = {field.name: field.get_default() for field in record._meta.fields}
        defaults |= {field.name: [] for field in record._meta.many_to_many}
        return {name: value for name, value in defaults.items() if name in writable}
