"""Long work answers 202 with the address of its status."""

from django.urls import reverse
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from equipment.models import Operation
from equipment.operations import Run


class OperationSerializer(serializers.ModelSerializer[Operation]):
    url = serializers.SerializerMethodField(help_text="Poll this until it is done or failed.")
    title = serializers.CharField(read_only=True)
    progress = serializers.SerializerMethodField(help_text="From 0 to 1.")
    result = serializers.SerializerMethodField(help_text="The address of what it made.")
    error = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Operation
        fields = ["id", "url", "title", "status", "progress", "result", "error"]

    def get_url(self, operation: Operation) -> str:
        path = reverse("api:operation", args=[operation.pk])
        return self.context["request"].build_absolute_uri(path)

    def get_progress(self, operation: Operation) -> float:
        return 1.0 if operation.finished else Run(operation.pk).progress()[0]

    def get_result(self, operation: Operation) -> str | None:
        path = operation.resource
        return self.context["request"].build_absolute_uri(path) if path else None


class OperationView(generics.RetrieveAPIView[Operation]):
    """The status of long work."""

    queryset = Operation.objects.all()
    serializer_class = OperationSerializer


def accepted(request: Request, operation: Operation) -> Response:
    body = OperationSerializer(operation, context={"request": request}).data
    return Response(body, status.HTTP_202_ACCEPTED, headers={"Location": body["url"]})
