from django.urls import path

from . import detached_views, key_views

urlpatterns = [
    path("keys/", key_views.key_list, name="keys"),
    path("keys/new/", key_views.renew, name="key-renew"),
    path("keys/upload/", key_views.upload, name="key-upload"),
    path("keys/<int:pk>/revoke/", key_views.revoke, name="key-revoke"),
    path("keys/<int:pk>/certificate/", key_views.certificate, name="key-certificate"),
    path("protocols/<int:pk>/signatures/", detached_views.attach, name="detached-attach"),
    path("signatures/", detached_views.attach_many, name="detached-batch"),
    path("signatures/<int:pk>/", detached_views.signature_file, name="detached-file"),
]
