from django.urls import path

from . import decisions, views

urlpatterns = [
    path("sites/<int:site_id>/elements/", views.elements, name="site-elements"),
    path("sites/<int:site_id>/elements/compare/", views.compare, name="elements-compare"),
    path("sites/<int:site_id>/elements/options/", decisions.options, name="statistics-options"),
    path("elements/<int:pk>/", views.element, name="element"),
    path("elements/<int:pk>/state/", views.element_state, name="element-state"),
    path("elements/<int:pk>/results/<slug:slug>/", views.working, name="element-working"),
    path("elements/<int:pk>/results/<slug:slug>/treatment/", decisions.treatment, name="element-treatment"),
    path("elements/<int:pk>/results/<slug:slug>/exclude/", decisions.exclude, name="element-exclude"),
    path("exclusions/<int:pk>/restore/", decisions.restore, name="exclusion-restore"),
]
