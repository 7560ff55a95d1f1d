from django.urls import path

from reliability.assessments.panel import refresh_panel

urlpatterns = [path("assets/<int:pk>/life/", refresh_panel, name="life_panel")]
