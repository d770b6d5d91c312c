from django.urls import path

from . import views

urlpatterns = [
    path("elements/<int:pk>/charts/", views.element_charts, name="element-charts"),
    path("sites/<int:site_id>/section/", views.section, name="site-section"),
]
