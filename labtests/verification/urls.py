from django.urls import path

from . import views

urlpatterns = [path("v/<str:token>/", views.verification, name="verification")]
