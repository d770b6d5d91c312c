from django.urls import path

from . import views

urlpatterns = [
    path("sites/<int:site_id>/external/", views.results, name="site-external"),
    path("sites/<int:site_id>/external.xlsx", views.workbook, name="site-external-xlsx"),
    path("sites/<int:site_id>/export.ags", views.ags, name="site-ags"),
    path("external/<int:pk>/delete/", views.remove, name="external-delete"),
]
