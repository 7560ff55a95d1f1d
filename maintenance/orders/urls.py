from django.urls import path

from maintenance.orders import lists, views

urlpatterns = [
    path("my-work/", lists.my_work, name="my-work"),
    path("orders/", lists.orders, name="orders"),
    path("orders/new/", views.new_order, name="new-order"),
    path("orders/assign/", views.assign, name="assign-orders"),
    path("orders/photos/<int:pk>.jpg", views.photo, name="order-photo"),
    path("orders/<int:pk>/", views.order_page, name="order"),
    path("orders/<int:pk>/start/", views.start, name="start-order"),
    path("orders/<int:pk>/complete/", views.complete, name="complete-order"),
    path("orders/<int:pk>/report/", views.add_report, name="report-on-order"),
    path("orders/<int:pk>/defer/", views.defer, name="defer-order"),
    path("orders/<int:pk>/cancel/", views.cancel, name="cancel-order"),
    path("orders/<int:pk>/reopen/", views.reopen, name="reopen-order"),
    path("assets/<int:pk>/order/", views.new_order, name="new-order"),
    path("assets/<int:pk>/report/", views.report, name="report"),
]
