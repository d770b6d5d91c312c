from django.urls import path

from ..views import samples
from . import views

urlpatterns = [
    path("sites/<int:site_id>/division/", views.division_page, name="site-division"),
    path("api/v1/sites/<int:site_id>/division/", views.accept_division, name="api-division"),
    path("api/v1/sites/<int:site_id>/assignment/", views.assignment, name="api-assignment"),
    path("api/v1/sites/<int:site_id>/assignment/preview/", views.assignment_preview, name="api-assignment-preview"),
    path("api/v1/sites/<int:site_id>/samples/found/", samples.found, name="api-found-samples"),
]
