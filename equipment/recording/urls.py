from django.urls import path

from equipment.recording import labels, lists, once, views

urlpatterns = [
    path("assets/<int:pk>/reading/", views.record_reading, name="record-reading"),
    path("assets/<int:pk>/survey/", views.record_survey, name="record-survey"),
    path("assets/<int:pk>/event/", views.record_event, name="record-event"),
    path("assets/<int:pk>/labels/", labels.labels, name="labels"),
    path("readings/", lists.readings, name="readings"),
    path("readings/<int:pk>/void/", views.void_reading, name="void-reading"),
    path("readings/<int:pk>/unvoid/", views.unvoid_reading, name="unvoid-reading"),
    path("events/", lists.events, name="events"),
    path("events/<int:pk>/edit/", views.edit_event, name="edit-event"),
    path("events/<int:pk>/delete/", views.delete_event, name="delete-event"),
    path("rounds/", views.rounds, name="rounds"),
    path("rounds/<int:pk>/", views.walk_round, name="round"),
    path("outbox/session/", once.session, name="outbox-session"),
]
