from django.urls import path

from . import tare_views, views

urlpatterns = [
    path("instruments/", views.instruments, name="instruments"),
    path("instruments/new/", views.edit, name="instrument-new"),
    path("instruments/<int:pk>/", views.instrument, name="instrument"),
    path("instruments/<int:pk>/edit/", views.edit, name="instrument-edit"),
    path("instruments/<int:instrument_id>/verifications/new/", views.verification, name="verification-new"),
    path("instruments/<int:instrument_id>/calibrations/<slug:key>/new/", views.calibration, name="calibration-new"),
    path("verifications/<int:pk>/", views.verification, name="verification-edit"),
    path("tares/<slug:kind>/", tare_views.page, name="tares"),
    path("ui/tares/<slug:kind>/", tare_views.api, name="ui-tares"),
]
