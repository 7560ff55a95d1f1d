from django.urls import path

from equipment.api.history import EventViewSet, ReadingViewSet, StopViewSet
from equipment.api.operations import OperationView
from equipment.api.register import AssetViewSet, TypeViewSet
from equipment.api.views import routes

urlpatterns = [
    *routes("types", TypeViewSet, "type"),
    *routes("assets", AssetViewSet, "asset"),
    *routes("readings", ReadingViewSet, "reading"),
    *routes("events", EventViewSet, "event"),
    *routes("stops", StopViewSet, "stop"),
    path("operations/<int:pk>/", OperationView.as_view(), name="operation"),
]
