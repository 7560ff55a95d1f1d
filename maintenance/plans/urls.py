from django.urls import path

from maintenance.plans import change_views, crew_views, views
from maintenance.plans.models import Budget, Crew

urlpatterns = [
    path("schedule/", views.schedule, name="schedule"),
    path("plans/", views.plans, name="plans"),
    path("plans/new/", change_views.new_plan, name="new-plan"),
    path("plans/compare/", views.compare, name="compare-plans"),
    path("plans/<int:pk>/", views.jobs, name="plan"),
    path("plans/<int:pk>/load/", views.load, name="plan-load"),
    path("plans/<int:pk>/warnings/", views.sentences, {"tab": "warnings"}, name="plan-warnings"),
    path("plans/<int:pk>/moves/", views.sentences, {"tab": "moves"}, name="plan-moves"),
    path("plans/<int:pk>/what-if/", change_views.what_if, name="what-if"),
    path("plans/<int:pk>/replan/", change_views.replan, name="replan"),
    path("plans/<int:pk>/approve/", change_views.approve, name="approve-plan"),
    path("plans/<int:pk>/delete/", change_views.delete, name="delete-plan"),
    path("plans/jobs/<int:pk>/", change_views.job, name="job"),
    path("plans/jobs/<int:pk>/pin/", change_views.pin, name="pin-job"),
    path("plans/jobs/<int:pk>/unpin/", change_views.unpin, name="unpin-job"),
    path("crews/", crew_views.crews, name="crews"),
    path("crews/new/", crew_views.edit_crew, name="edit-crew"),
    path("crews/<int:pk>/", crew_views.edit_crew, name="edit-crew"),
    path("crews/<int:pk>/delete/", crew_views.delete, {"model": Crew}, name="delete-crew"),
    path("crews/budgets/new/", crew_views.edit_budget, name="edit-budget"),
    path("crews/budgets/<int:pk>/", crew_views.edit_budget, name="edit-budget"),
    path(
        "crews/budgets/<int:pk>/delete/", crew_views.delete, {"model": Budget}, name="delete-budget"
    ),
]
