from django.urls import path

from reliability.learning import views

urlpatterns = [
    path("types/<int:pk>/fit/", views.fit, name="type-fit"),
    path("types/<int:pk>/fit/accept/", views.accept, name="type-fit-accept"),
    path("types/<int:pk>/fit/withdraw/", views.withdraw, name="type-fit-withdraw"),
    path("types/<int:pk>/backtest/", views.backtest, name="type-backtest"),
    path("types/<int:pk>/backtest/run/", views.start_backtest, name="type-backtest-run"),
]
