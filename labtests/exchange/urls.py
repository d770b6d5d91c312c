from django.urls import path

from . import views

urlpatterns = [path("sites/<int:site_id>/import/", views.upload, name="site-import")]
