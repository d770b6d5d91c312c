from django.urls import path

from . import portal, views

urlpatterns = [
    path("portal/", portal.portal, name="portal"),
    path("downloads/", views.download_log, name="downloads"),
    path("protocols/<int:pk>/downloads/", views.download_log, name="protocol-downloads"),
    path("protocols/<int:pk>/archive/", views.protocol_archive, name="protocol-archive"),
    path("sites/<int:site_id>/protocols/archive/", views.site_archive, name="site-archive"),
    path("sites/<int:site_id>/protocols/register/", views.site_register, name="site-register"),
]
