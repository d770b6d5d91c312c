from django.urls import path

from ..views import samples
from . import views

urlpatterns = [
    path("sites/<int:site_id>/division/", views.division_page, name="site-division"),
    path("ui/sites/<int:site_id>/division/", views.accept_division, name="ui-division"),
    path("ui/sites/<int:site_id>/assignment/", views.assignment, name="ui-assignment"),
    path("ui/sites/<int:site_id>/assignment/preview/", views.assignment_preview, name="ui-assignment-preview"),
    path("ui/sites/<int:site_id>/samples/found/", samples.found, name="ui-found-samples"),
]
