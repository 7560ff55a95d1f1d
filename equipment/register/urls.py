from django.urls import path

from equipment.models import Asset, PartType, Stop
from equipment.register import views

urlpatterns = [
    path("tree/", views.tree_page, name="tree"),
    path("tree/<int:pk>/", views.tree_page, name="branch"),
    path("assets/", views.assets, name="assets"),
    path("assets/edit/", views.bulk_edit, name="assets-edit"),
    path("assets/<int:pk>/", views.asset, name="asset"),
    path("assets/<int:pk>/summary/", views.asset_report, name="asset-report"),
    path("assets/<int:pk>/delete/", views.delete, {"model": Asset, "then": "tree"}, "asset-delete"),
    path("types/", views.types, name="types"),
    path("types/<int:pk>/", views.part_type, name="type"),
    path(
        "types/<int:pk>/delete/", views.delete, {"model": PartType, "then": "types"}, "type-delete"
    ),
    path("stops/", views.stops, name="stops"),
    path("stops/new/", views.edit_stop, name="stop-new"),
    path("stops/<int:pk>/", views.edit_stop, name="stop-edit"),
    path("stops/<int:pk>/delete/", views.delete, {"model": Stop, "then": "stops"}, "stop-delete"),
]
