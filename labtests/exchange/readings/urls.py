from django.urls import path

from . import views

urlpatterns = [
    path("methods/<slug:name>/template.xlsx", views.blank, name="method-template"),
    path("series/<int:pk>/journal.xlsx", views.filled, name="series-template"),
]
