"""fits/CODE/: the lives that a type's failures suggest, and the one in force."""

from datetime import date
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import re_path
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from equipment.access import Ability
from equipment.api.fields import Day
from equipment.api.serializers import StrictSerializer
from equipment.models import PartType
from equipment.phrases import Refusal
from reliability.learning import fits
from reliability.learning.lives import evidence
from reliability.learning.models import AcceptedFit
from reliability.maths.distributions import FAMILIES


class _Since(StrictSerializer):
    since = Day(required=False, allow_null=True, help_text="Records are complete from this day.")


class FitChoiceSerializer(_Since):
    family = serializers.ChoiceField(list(FAMILIES))


class OfferedFitSerializer(serializers.Serializer[Any]):
    family = serializers.CharField()
    shape = serializers.FloatField()
    scale = serializers.FloatField()
    aic = serializers.FloatField(help_text="The lower, the better it suits the lives.")


class AcceptedFitSerializer(serializers.ModelSerializer[AcceptedFit]):
    since = serializers.DateField(source="records_since", allow_null=True)
    suspended = serializers.SerializerMethodField(help_text="The type's model or unit has changed.")

    class Meta:
        model = AcceptedFit
        fields = [
            "family", "shape", "scale", "life_unit", "failures", "since", "accepted",
            "accepted_by", "suspended",
        ]  # fmt: skip

    def get_suspended(self, fit: AcceptedFit) -> bool:
        return not fit.suits(fit.type)


class FitsSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    life_unit = serializers.CharField()
    failures = serializers.IntegerField()
    survivors = serializers.IntegerField()
    offered = OfferedFitSerializer(many=True, help_text="The best first.")
    obstacle = serializers.CharField(allow_null=True, help_text="Why none is offered.")
    accepted = AcceptedFitSerializer(allow_null=True)


class FitsView(APIView):
    write_ability = Ability.APPROVE

    @extend_schema(parameters=[OpenApiParameter("since", date)], responses=FitsSerializer)
    def get(self, request: Request, code: str) -> Response:
        """The distributions fitted to the lives of this type's parts."""
        kind = get_object_or_404(PartType, code=code)
        since = _Since().run_validation(request.query_params.dict()).get("since")
        found = evidence(kind, timezone.localdate(), since)
        try:
            offered, obstacle = fits.offer(kind, found), None
        except Refusal as refusal:
            offered, obstacle = [], str(refusal)
        answer = {
            "type": kind.code,
            "life_unit": found.unit,
            "failures": len(found.failures),
            "survivors": len(found.observed) - len(found.failures),
            "offered": [
                {
                    "family": fit.family,
                    "shape": fit.shape[0],
                    "scale": fit.scale[0],
                    "aic": fit.aic[0],
                }
                for fit in offered
            ],
            "obstacle": obstacle,
            "accepted": AcceptedFit.objects.filter(type=kind).first(),
        }
        return Response(FitsSerializer(answer).data)

    @extend_schema(request=FitChoiceSerializer, responses=AcceptedFitSerializer)
    def put(self, request: Request, code: str) -> Response:
        """Accepts one of them in the place of the type's design model."""
        kind = get_object_or_404(PartType, code=code)
        choice = FitChoiceSerializer().run_validation(request.data)
        return Response(AcceptedFitSerializer(fits.accept(kind, **choice)).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, code: str) -> Response:
        """Withdraws the accepted fit, if there is one."""
        fits.withdraw(get_object_or_404(PartType, code=code))
        return Response(status=204)


urlpatterns = [re_path(r"^fits/(?P<code>.+)/$", FitsView.as_view(), name="fit")]
