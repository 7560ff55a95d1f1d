from django.urls import path, re_path

from config.monitoring import views

urlpatterns = [
    path("health/", views.readiness, name="health"),
    path("health/live/", views.liveness, name="liveness"),
    re_path(r"^metrics/?$", views.metrics, name="metrics"),
]
