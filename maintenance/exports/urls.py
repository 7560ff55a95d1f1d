from django.urls import path, re_path

from maintenance.exports import views

_PLAN = r"^plans/(?P<pk>[0-9]{1,18})/documents/"
_FORMAT = r"\.(?P<extension>pdf|xlsx)$"

urlpatterns = [
    path("plans/<int:pk>/documents/", views.documents, name="plan-documents"),
    path("plans/<int:pk>/documents/feed/", views.renew_feed, name="calendar-renew"),
    path(
        "plans/<int:pk>/plan.xlsx",
        views.whole_plan,
        {"kind": "workbook", "extension": "xlsx"},
        "plan-workbook",
    ),
    path(
        "plans/<int:pk>/documents/schedule.ics",
        views.whole_plan,
        {"kind": "calendar", "extension": "ics"},
        "plan-calendar",
    ),
    re_path(rf"{_PLAN}spares{_FORMAT}", views.whole_plan, {"kind": "spares"}, "plan-spares"),
    re_path(rf"{_PLAN}stop-(?P<stop>[0-9]{{1,18}}){_FORMAT}", views.stop_list, name="stop-list"),
    path("calendar/<str:key>/schedule.ics", views.feed, name="calendar-feed"),
]
