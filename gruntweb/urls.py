from django.urls import include, path

from . import front

handler500 = front.failure

urlpatterns = [
    path("health/", front.health, name="health"),
    path("", include("projects.accounts.urls")),
    path("", include("projects.history.urls")),
    path("", include("projects.urls")),
    path("", include("labtests.urls")),
    path("", include("labtests.elements.urls")),
    path("", include("labtests.instruments.urls")),
    path("", include("labtests.protocols.urls")),
    path("", include("labtests.orders.urls")),
    path("", include("labtests.reviewing.urls")),
    path("", include("labtests.signatures.urls")),
    path("", include("labtests.verification.urls")),
    path("", include("labtests.delivery.urls")),
    path("", include("labtests.exchange.urls")),
    path("", include("labtests.exchange.readings.urls")),
    path("", include("labtests.external.urls")),
    path("", include("labtests.assigning.urls")),
    path("", include("labtests.query.urls")),
    path("", include("labtests.sections.urls")),
    path("", include("labtests.documents.urls")),
    path("", include("labtests.api.urls")),
]
