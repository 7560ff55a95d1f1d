from django.urls import path

from maintenance.dashboards import views

urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("risks/", views.risk_list, name="risks"),
    path("results/", views.results, name="results"),
]
