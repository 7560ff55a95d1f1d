"""The calculators in the API. They store nothing, so any role may use them."""

import json
import time
from typing import Any

from django.urls import path, reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from equipment.access import Ability
from equipment.api.problems import Fault, Faults, TooLarge, faults_of
from equipment.phrases import Refusal
from reliability.calculators.base import About, Calculator
from reliability.calculators.openapi import MOST_INPUTS, CalculatorSchema
from reliability.calculators.registry import CALCULATORS

_MOST_SECONDS = 20


class CalculatorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    url = serializers.SerializerMethodField()
    title = serializers.CharField()
    summary = serializers.CharField()
    formula = serializers.CharField()
    example = serializers.DictField(help_text="An input to post.")

    def get_url(self, about: About) -> str:
        return self.context["request"].build_absolute_uri(reverse(f"api:calculator-{about.name}"))


@extend_schema_serializer(many=False)
class CalculatorListSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = CalculatorSerializer(many=True)


class CalculatorList(APIView):
    """Every calculator, on one page."""

    @extend_schema(operation_id="calculators_list", responses=CalculatorListSerializer)
    def get(self, request: Request) -> Response:
        page = {"next": None, "results": [each.about for each in CALCULATORS.values()]}
        return Response(CalculatorListSerializer(page, context={"request": request}).data)


class CalculatorView(APIView):
    """A calculator's formula, and an example of its input."""

    schema = CalculatorSchema()
    write_ability = Ability.VIEW
    calculator = Calculator

    @extend_schema(responses=CalculatorSerializer)
    def get(self, request: Request) -> Response:
        about = self.calculator.about
        return Response(CalculatorSerializer(about, context={"request": request}).data)

    @extend_schema(request=None, responses={200: None})
    def post(self, request: Request) -> Response:
        if isinstance(request.data, list):
            return Response(self._run_all(request.data))
        return Response(self._run(request.data))

    def _run(self, given: Any) -> dict[str, Any]:
        inputs = self.calculator.parse(given)
        _check_kinds(given, inputs.model_dump(mode="json"), ())
        return inputs.calculate().model_dump()

    def _run_all(self, rows: list[Any]) -> list[dict[str, Any]]:
        if len(rows) > MOST_INPUTS:
            raise Refusal("Give at most {count} values.", count=MOST_INPUTS)
        results, deadline = [], time.monotonic() + _MOST_SECONDS
        faults: list[Fault] = []
        for index, row in enumerate(rows):
            if time.monotonic() > deadline:
                raise TooLarge(_("This list takes too long to calculate. Send it in parts."))
            try:
                results.append(self._run(row))
            except Refusal as refusal:
                faults += faults_of(refusal, index)
        if faults:
            raise Faults(faults)
        return results


def _check_kinds(given: Any, parsed: Any, path: tuple[str | int, ...]) -> None:
    """A sheet may give a number or a list as text, but the API keeps to its schema."""
    if isinstance(given, dict):
        for name, value in given.items():
            _check_kinds(value, parsed[name], (*path, name))
    elif isinstance(given, list) and isinstance(parsed, dict):  # A sibling's bare readings.
        _check_kinds(given, parsed["readings"], path)
    elif isinstance(given, list):
        for index, value in enumerate(given):
            _check_kinds(value, parsed[index], (*path, index))
    elif type(given) is not type(parsed) and {type(given), type(parsed)} != {int, float}:
        refusal = Refusal("Write it in JSON as {value}.", value=json.dumps(parsed)[:60])
        raise refusal.at(".".join(map(str, path)))


urlpatterns = [
    path("calculators/", CalculatorList.as_view(), name="calculators"),
    *(
        path(
            f"calculators/{name}/",
            CalculatorView.as_view(calculator=calculator),
            name=f"calculator-{name}",
        )
        for name, calculator in CALCULATORS.items()
    ),
]
