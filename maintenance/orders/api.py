from collections.abc import Callable, Sequence
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from equipment import locks
from equipment.access import Ability
from equipment.api.filters import DatedFilters
from equipment.api.problems import Conflict
from equipment.api.versions import tagged
from equipment.api.views import ReadViewSet, routes
from equipment.models import Reading
from maintenance.orders import changes, completing
from maintenance.orders.models import NUMBER_PREFIX, Orders, Origin, Status, Work, WorkOrder
from maintenance.orders.serializers import (
    AssignmentSerializer,
    CompletionSerializer,
    DeferralSerializer,
    LinkSerializer,
    ReasonSerializer,
    WorkOrderSerializer,
)


class OrderFilters(DatedFilters):
    status = filters.ChoiceFilter(choices=Status.choices)
    action = filters.ChoiceFilter(choices=Work.choices)
    origin = filters.ChoiceFilter(choices=Origin.choices)
    assignee = filters.CharFilter("assignee__username")
    external_id = filters.CharFilter()
    overdue = filters.BooleanFilter(method="by_overdue")

    def by_overdue(self, orders: Orders, _name: str, overdue: bool) -> Orders:
        return orders.overdue() if overdue else orders.exclude(pk__in=orders.overdue())


def _step(body: type[Serializer[Any]], ability: Ability) -> Callable[[Any], Any]:
    """A POST to one order, which answers with the order."""
    route = action(detail=True, methods=["post"], write_ability=ability, serializer_class=body)
    return lambda method: extend_schema(responses=WorkOrderSerializer)(route(method))


class WorkOrderViewSet(ReadViewSet):
    """Work orders, addressed by number. Every call is safe to repeat."""

    queryset = WorkOrder.objects.select_related("asset", "assignee", "spare")
    serializer_class = WorkOrderSerializer
    filterset_class = OrderFilters
    write_ability = Ability.EDIT
    lookup_field = "number"
    lookup_value_regex = f"{NUMBER_PREFIX}[0-9]{{1,17}}"

    def get_object(self) -> WorkOrder:
        return get_object_or_404(
            self.get_queryset(), pk=self.kwargs["number"].removeprefix(NUMBER_PREFIX)
        )

    def show(self, record: Any) -> Any:
        return WorkOrderSerializer().to_representation(record)

    @extend_schema(responses={200: WorkOrderSerializer, 201: WorkOrderSerializer})
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Makes an order. One with the same `external_id`, or else content, is returned instead."""
        order = WorkOrder(**WorkOrderSerializer().run_validation(request.data))
        locks.serialise("orders")
        if stored := self._made_already(order):
            return tagged(self.show(stored))
        return tagged(self.show(changes.create(order)), 201)

    @extend_schema(request=LinkSerializer)
    def partial_update(self, request: Request, number: str) -> Response:
        """Sets the `external_id`."""

        def link(order: WorkOrder, external_id: str | None = None) -> None:
            changes.link(order, order.external_id if external_id is None else external_id)

        return self._apply(link, LinkSerializer)

    @_step(AssignmentSerializer, Ability.EDIT)
    def assign(self, request: Request, number: str) -> Response:
        """Gives the order to a user, or to anyone."""
        return self._apply(lambda order, assignee: changes.assign(order, assignee))

    @_step(DeferralSerializer, Ability.EDIT)
    def defer(self, request: Request, number: str) -> Response:
        """Moves the order to a later date."""
        return self._apply(lambda order, date, reason: changes.defer(order, date, reason))

    @_step(CompletionSerializer, Ability.RECORD)
    def complete(self, request: Request, number: str) -> Response:
        """Records the work. A repeat changes nothing; other values for a done order get 409."""
        return self._apply(_complete)

    @_step(ReasonSerializer, Ability.EDIT)
    def cancel(self, request: Request, number: str) -> Response:
        """Closes the order with nothing recorded."""
        return self._apply(changes.cancel)

    @_step(ReasonSerializer, Ability.RECORD)
    def reopen(self, request: Request, number: str) -> Response:
        """Undoes a completion or a cancellation."""
        changes.check_may_reopen(request.user, self.get_object())
        return self._apply(completing.reopen)

    @transaction.atomic
    def _apply(
        self, change: Callable[..., None], body: type[Serializer[Any]] | None = None
    ) -> Response:
        values = (body or self.get_serializer_class())().run_validation(self.request.data)
        if self.action == "defer":
            # It changes the plan too, and that lock is always taken first.
            locks.serialise("plans")
        locks.serialise("orders")
        order = self.get_locked()
        try:
            change(order, **values)
        except changes.WrongState as refusal:
            raise Conflict(str(refusal)) from None
        return tagged(self.show(order))

    def _made_already(self, order: WorkOrder) -> WorkOrder | None:
        same = self.get_queryset().filter(
            asset=order.asset,
            action=order.action,
            origin=Origin.MANUAL,
            planned_date=order.date,
            description=order.description,
            external_id=order.external_id,
        )
        if not order.external_id:
            return None if "Idempotency-Key" in self.request.headers else same.first()
        stored = WorkOrder.objects.filter(external_id=order.external_id).first()
        if stored and not same.exists():
            message = _("{number} has this external ID and other content. Defer or cancel it.")
            raise Conflict(message.format(number=stored.number))
        return stored


def _complete(order: WorkOrder, readings: Sequence[dict[str, Any]] = (), **given: Any) -> None:
    day = given.get("date") or order.done_date or timezone.localdate()
    taken = [Reading(date=day, **{"asset": order.asset} | values) for values in readings]
    if not _is_repeat(order, given, taken):
        given["date"] = day
        completing.complete(order, completing.Report(readings=taken, **given))


def _is_repeat(order: WorkOrder, given: dict[str, Any], readings: list[Reading]) -> bool:
    if order.status != Status.DONE:
        return False
    stored = {name: getattr(order, "done_date" if name == "date" else name) for name in given}
    measured = set(order.readings.values_list("asset", "quantity", "point", "value"))
    return stored == given and all(
        (r.asset_id, r.quantity, r.point, r.value) in measured for r in readings
    )


urlpatterns = routes("work-orders", WorkOrderViewSet, "work-order")
