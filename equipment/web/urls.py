from django.urls import path

from equipment.web import files, operations, suggestions

urlpatterns = [
    path("operations/<int:pk>/", operations.progress, name="operation"),
    path("files/<int:pk>/", files.ready, name="export-ready"),
    path("suggestions/assets/", suggestions.assets, name="asset-suggestions"),
]
