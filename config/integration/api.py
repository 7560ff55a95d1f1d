import json
from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import (
    OpenApiJsonRenderer,
    OpenApiJsonRenderer2,
    OpenApiYamlRenderer,
    OpenApiYamlRenderer2,
)
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from config.accounts.authentication import BearerAuthentication
from config.integration.changes import ChangesView
from equipment.access import Ability, requires


class SchemaView(APIView):
    schema = None
    authentication_classes = [BearerAuthentication, SessionAuthentication]
    renderer_classes = [
        OpenApiJsonRenderer2,
        OpenApiJsonRenderer,
        OpenApiYamlRenderer,
        OpenApiYamlRenderer2,
    ]

    def get(self, request: Request) -> Response:
        return Response(_schema())


@cache
def _schema() -> dict[str, Any]:
    # Generators name classes after its titles, which must not depend on who asked first.
    with translation.override("en"):
        described = SchemaGenerator().get_schema(public=True)
        return json.loads(OpenApiJsonRenderer().render(described))


@requires(Ability.VIEW)
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "integration/docs.html")


urlpatterns = [
    path("changes/", ChangesView.as_view(), name="changes"),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", docs, name="docs"),
]
