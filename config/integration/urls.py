from django.urls import path

from config.integration import views

urlpatterns = [
    path("webhooks/", views.webhook_list, name="webhooks"),
    path("webhooks/new/", views.add_webhook, name="webhook-add"),
    path("webhooks/<int:pk>/", views.webhook, name="webhook"),
    path("webhooks/<int:pk>/delete/", views.delete_webhook, name="webhook-delete"),
    path("audit/", views.whole_trail, name="audit"),
    path("assets/<int:pk>/audit/", views.asset_trail, name="asset-audit"),
]
