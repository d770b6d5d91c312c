from django.urls import path

from .models import Borehole, Client, Element, Sample, Site
from .views import batch, lists, records, strata

urlpatterns = [
    path("laboratory/", records.laboratory, name="laboratory"),
    path("clients/", lists.clients, name="clients"),
    path("sites/", lists.sites, name="sites"),
    path("sites/<int:site_id>/boreholes/", lists.boreholes, name="site-boreholes"),
    path("sites/<int:site_id>/samples/batch/", batch.page, name="sample-batch"),
    path("boreholes/<int:pk>/strata/", strata.page, name="borehole-strata"),
    path("ui/boreholes/<int:pk>/strata/", strata.api, name="ui-strata"),
    path("samples/<int:pk>/element/", records.sample_element, name="sample-element"),
    path("samples/<int:pk>/name/", records.soil_name, name="sample-name"),
    path("ui/sites/<int:site_id>/samples/batch/", batch.add, name="ui-sample-batch"),
]
for model in (Client, Site, Borehole, Element, Sample):
    name = model.__name__.lower()
    parent = "" if model in (Client, Site) else "sites/<int:site_id>/"
    urlpatterns += [
        path(f"{parent}{name}s/new/", records.edit, {"model": model}, name=f"{name}-new"),
        path(f"{name}s/<int:pk>/edit/", records.edit, {"model": model}, name=f"{name}-edit"),
        path(f"{name}s/<int:pk>/delete/", records.delete, {"model": model}, name=f"{name}-delete"),
    ]
