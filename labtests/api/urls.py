from importlib import import_module

from django.urls import path

from . import endpoints, pages, resources
from .operations import OPERATIONS

for name in resources.NAMES:
    import_module(f"{resources.__name__}.{name}")

urlpatterns = [
    path("account/tokens/", pages.token_list, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", pages.revoke, name="token-revoke"),
    path("api/docs/", pages.reference, name="reference"),
    *endpoints.patterns(OPERATIONS),
    path(f"{endpoints.ROOT}<path:rest>", endpoints.Unknown.as_view(), name="api-unknown"),
]
