from django.urls import path

from maintenance.savings import views

urlpatterns = [
    path("savings/", views.savings, name="savings"),
    path("savings/new/", views.new_simulation, name="new-simulation"),
    path("savings/<int:pk>/", views.savings, name="simulation"),
]
