from django.urls import path

from maintenance.spares import views

urlpatterns = [
    path("spares/", views.spares, name="spares"),
    path("spares/<int:pk>/", views.spare, name="spare"),
    path("spares/<int:pk>/edit/", views.edit_stock, name="stock-edit"),
    path("plans/<int:pk>/budget/", views.budget, name="budget"),
]
