from django.urls import path

from reliability.editing import views

urlpatterns = [
    path("types/new/", views.edit_type, name="type-new"),
    path("types/<int:pk>/edit/", views.edit_type, name="type-edit"),
    path("assets/new/", views.edit_asset, name="asset-new"),
    path("assets/<int:pk>/edit/", views.edit_asset, name="asset-edit"),
]
