from django.urls import path

from . import views

urlpatterns = [
    path("protocols/", views.protocols, name="protocols"),
    path("protocols/authority.crt", views.authority_certificate, name="authority-certificate"),
    path("protocols/<int:pk>/", views.protocol_page, name="protocol"),
    path("protocols/<int:pk>/file/", views.protocol_file, name="protocol-file"),
    path("sites/<int:site_id>/protocols/", views.protocols, name="site-protocols"),
    path("series/<int:pk>/protocol-preview/", views.preview, name="protocol-preview"),
    path("series/<int:pk>/sign/", views.sign, name="series-sign"),
    path("series/<int:pk>/form/", views.journal_form, name="journal-form"),
]
