from django.urls import path

from equipment.web import operations, suggestions

urlpatterns = [
    path("operations/<int:pk>/", operations.progress, name="operation"),
    path("suggestions/assets/", suggestions.assets, name="asset-suggestions"),
]
