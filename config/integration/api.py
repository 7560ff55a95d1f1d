from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from drf_spectacular.renderers import (
    OpenApiJsonRenderer,
    OpenApiJsonRenderer2,
    OpenApiYamlRenderer,
    OpenApiYamlRenderer2,
)
from drf_spectacular.views import SpectacularAPIView
from rest_framework.authentication import SessionAuthentication

from config.accounts.authentication import BearerAuthentication
from config.integration.changes import ChangesView
from equipment.access import Ability, requires
from equipment.api.permissions import HasAbility


class SchemaView(SpectacularAPIView):
    authentication_classes = [BearerAuthentication, SessionAuthentication]
    permission_classes = [HasAbility]
    renderer_classes = [
        OpenApiJsonRenderer2,
        OpenApiJsonRenderer,
        OpenApiYamlRenderer,
        OpenApiYamlRenderer2,
    ]


@requires(Ability.VIEW)
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "integration/docs.html")


urlpatterns = [
    path("changes/", ChangesView.as_view(), name="changes"),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", docs, name="docs"),
]
