from django.urls import path

from . import views

urlpatterns = [
    path("sites/<int:site_id>/elements/", views.elements, name="site-elements"),
    path("elements/<int:pk>/", views.element, name="element"),
    path("elements/<int:pk>/state/", views.element_state, name="element-state"),
]
