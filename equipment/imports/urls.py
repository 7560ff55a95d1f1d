from django.urls import path

from equipment.imports import views

urlpatterns = [
    path("imports/", views.imports, name="imports"),
    path("imports/upload/", views.upload, name="import-upload"),
    path("imports/template.xlsx", views.template, name="import-template"),
    path("imports/<int:pk>/", views.detail, name="import"),
    path("imports/<int:pk>/answer/", views.answer, name="import-answer"),
    path("imports/<int:pk>/undo/", views.undo, name="import-undo"),
    path("imports/<int:pk>/discard/", views.discard, name="import-discard"),
    path("imports/<int:pk>/errors.csv", views.errors, name="import-errors"),
    path("exports/<slug:kind>.<slug:extension>", views.export, name="export"),
]
