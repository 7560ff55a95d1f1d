from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from equipment.access import Ability
from equipment.api import fields
from equipment.api.filters import DatedFilters
from equipment.api.operations import OperationSerializer, accepted
from equipment.api.problems import Conflict
from equipment.api.serializers import RecordSerializer, StrictSerializer
from equipment.api.versions import tagged
from equipment.api.views import ReadViewSet, routes
from equipment.models.fields import NAME_LENGTH
from equipment.phrases import Refusal
from maintenance.plans import drafts, making, results
from maintenance.plans.approval import approve
from maintenance.plans.models import Action, Job, Plan, PlanStop
from maintenance.plans.tasks import start_planning


class JobSerializer(RecordSerializer):
    reason = serializers.CharField(read_only=True, help_text="Why it is on that date.")
    late = serializers.BooleanField(read_only=True, help_text="It is after its latest date.")

    class Meta:
        model = Job
        fields = results.JOB_FIELDS
        extra_kwargs = {"key": {"help_text": "The same for this job in every version of the plan."}}


class PlanStopSerializer(RecordSerializer):
    class Meta:
        model = PlanStop
        fields = results.STOP_FIELDS


class PlanSerializer(RecordSerializer):
    gap = serializers.FloatField(
        read_only=True, help_text="The most that a better grouping could save, as a share."
    )

    class Meta:
        model = Plan
        fields: tuple[str, ...] = (
            "id", "name", "status", "as_of", "horizon_days", "step_days", *results.COST_FIELDS,
            "what_if", "outdated", "created", "created_by", "approved", "approved_by",
        )  # fmt: skip


class WholePlanSerializer(PlanSerializer):
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)
    moves = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="What moved since the version before, and why.",
    )
    stops = serializers.SerializerMethodField()
    jobs = serializers.SerializerMethodField()

    class Meta(PlanSerializer.Meta):
        fields = (*PlanSerializer.Meta.fields, "warnings", "moves", "stops", "jobs")

    @extend_schema_field(PlanStopSerializer(many=True))
    def get_stops(self, plan: Plan) -> list[dict[str, Any]]:
        return results.stops_of(plan)

    @extend_schema_field(JobSerializer(many=True))
    def get_jobs(self, plan: Plan) -> list[dict[str, Any]]:
        return results.jobs_of(plan)


class NewPlanSerializer(StrictSerializer):
    as_of = fields.Day(required=False, allow_null=True, help_text="Today by default.")
    horizon_days = fields.WholeNumber(default=365, min_value=1, max_value=making.MOST_DAYS)
    step_days = serializers.ChoiceField(
        [1, 7], required=False, allow_null=True, help_text="By default, Resurs chooses."
    )
    name = fields.Text(required=False, allow_blank=True, max_length=NAME_LENGTH)


class PlanFilters(filters.FilterSet):
    status = filters.ChoiceFilter(choices=Plan.Status.choices)


class JobFilters(DatedFilters):
    action = filters.ChoiceFilter(choices=Action.choices)


class PlanViewSet(ReadViewSet):
    """Versions of the schedule. A list leaves out their jobs, stops and warnings."""

    queryset = Plan.objects.all()
    filterset_class = PlanFilters
    write_ability = Ability.EDIT

    def get_queryset(self) -> Any:
        plans = super().get_queryset()
        return plans.defer("warnings", "moves") if self.action == "list" else plans

    def get_serializer_class(self) -> Any:
        return WholePlanSerializer if self.action in ("retrieve", "approved") else PlanSerializer

    @extend_schema(request=NewPlanSerializer, responses={202: OperationSerializer})
    def create(self, request: Request) -> Response:
        """Starts making a draft."""
        wanted = NewPlanSerializer().run_validation(request.data)
        return accepted(request, start_planning(making.Request(**wanted)))

    def destroy(self, request: Request, pk: str) -> Response:
        """Deletes a draft."""
        try:
            drafts.discard(self.get_object())
        except Refusal as refusal:
            raise Conflict(str(refusal)) from None
        return Response(status=204)

    @extend_schema(request=None)
    @action(["post"], detail=True, write_ability=Ability.APPROVE)
    def approve(self, request: Request, pk: str) -> Response:
        """Supersedes the approved plan, and issues the work orders that are near."""
        try:
            return Response(self.show(approve(self.get_object())))
        except Refusal as refusal:
            raise Conflict(str(refusal)) from None

    @action(detail=False)
    def approved(self, request: Request) -> Response:
        """The approved schedule."""
        if plan := self.filter_queryset(Plan.objects.filter(status=Plan.Status.APPROVED)).first():
            return tagged(self.show(plan))
        raise Http404


class PlanJobsView(generics.ListAPIView[Job]):
    """A plan's jobs in pages, by date."""

    queryset = Job.objects.select_related("asset")
    serializer_class = JobSerializer
    filterset_class = JobFilters

    def filter_queryset(self, queryset: Any) -> Any:
        plan = get_object_or_404(Plan.objects.only("pk"), pk=self.kwargs["pk"])
        return super().filter_queryset(queryset.filter(plan=plan))


urlpatterns = [
    *routes("plans", PlanViewSet, "plan"),
    path("plans/<int:pk>/jobs/", PlanJobsView.as_view(), name="plan-jobs"),
]
