from django.urls import path

from config.starting import views

urlpatterns = [path("templates/", views.from_template, name="templates")]
