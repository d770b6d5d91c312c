from django.urls import path

from . import listing, revision_views, views

urlpatterns = [
    path("protocols/", listing.protocols, name="protocols"),
    path("protocols/authority.crt", views.authority_certificate, name="authority-certificate"),
    path("protocols/<int:pk>/", views.protocol_page, name="protocol"),
    path("protocols/<int:pk>/file/", views.protocol_file, name="protocol-file"),
    path("protocols/<int:pk>/state/", views.protocol_state, name="protocol-state"),
    path("protocols/<int:pk>/correct/", revision_views.correct, name="protocol-correct"),
    path("protocols/<int:pk>/abandon/", revision_views.abandon, name="protocol-abandon"),
    path("protocols/<int:pk>/reissue/", revision_views.reissue, name="protocol-reissue"),
    path("protocols/<int:pk>/withdraw/", revision_views.withdraw, name="protocol-withdraw"),
    path("protocols/<int:pk>/retry/", revision_views.retry, name="protocol-retry"),
    path("protocols/affected/", revision_views.affected_page, name="protocols-affected"),
    path("sites/<int:site_id>/protocols/", listing.protocols, name="site-protocols"),
    path("series/<int:pk>/protocol-preview/", views.preview, name="protocol-preview"),
    path("series/<int:pk>/sign/", views.sign, name="series-sign"),
    path("series/<int:pk>/form/", views.journal_form, name="journal-form"),
]
