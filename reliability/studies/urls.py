from django.urls import path

from reliability.studies import views

urlpatterns = [
    path("assets/<int:pk>/shell/", views.shell_study, name="shell-study"),
    path("assets/<int:pk>/shell/coolers/", views.mark_coolers, name="mark-coolers"),
    path("assets/<int:pk>/load/", views.chipper_study, name="chipper-study"),
    path("assets/<int:pk>/wear/", views.wear_study, name="wear-study"),
    path("assets/<int:pk>/bearing/", views.bearing_study, name="bearing-study"),
    path("assets/<int:pk>/bearing/pairs/", views.friction_pairs, name="friction-pairs"),
]
