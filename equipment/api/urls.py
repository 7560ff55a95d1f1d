from django.urls import path

from equipment.api.operations import OperationView

urlpatterns = [path("operations/<int:pk>/", OperationView.as_view(), name="operation")]
