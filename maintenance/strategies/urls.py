from django.urls import path

from maintenance.strategies import views

urlpatterns = [
    path("strategies/", views.strategies, name="strategies"),
    path("strategies/weights/", views.weigh, name="weights"),
    path("strategies/under/<int:pk>/", views.strategies, name="strategies-under"),
    path("strategies/<int:pk>/", views.strategy, name="strategy"),
    path("strategies/<int:pk>/choose/", views.choose, name="strategy-choose"),
    path("strategies/<int:pk>/scores/", views.score, name="strategy-scores"),
    path("strategies/<int:pk>/inspections/", views.inspections, name="inspection-interval"),
    path("strategies/<int:pk>/inspections/set/", views.set_inspections, name="inspection-set"),
]
