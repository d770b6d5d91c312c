from django.urls import path

from . import views

urlpatterns = [
    path("history/", views.everything, name="history"),
    path("history/<slug:model>/<int:pk>/", views.of_record, name="record-history"),
]
