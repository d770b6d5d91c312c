from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.http import FileResponse
from pydantic import Field

from projects import models, services
from projects.accounts.models import Role, User
from projects.accounts.rights import Right
from projects.accounts.scope import find, visible

from ...external import export
from .. import versions
from ..downloads import attachment
from ..operations import operation
from ..paging import Page, Searched, each
from ..shapes import Id, In, Out, Patch, Versioned, fill


class ClientFields(In):
    name: str = Field("", max_length=200)
    tax_id: str = Field("", max_length=20)
    address: str = Field("", max_length=300)
    contacts: str = Field("", max_length=200)


class NewClient(ClientFields):
    name: str = Field(max_length=200)


class ClientPatch(ClientFields, Patch):
    pass


class Client(Out):
    id: int
    version: str
    name: str
    tax_id: str
    address: str
    contacts: str


@operation("GET clients/", Right.MANAGE_SITES)
def list_clients(user: User, query: Searched) -> Page[Client]:
    """Clients"""
    return query.of(visible(user, models.Client), each(Client.of))


@operation("POST clients/", Right.MANAGE_SITES, status=201)
def create_client(user: User, body: NewClient) -> Client:
    """Add a client"""
    return Client.of(services.save(user, fill(user, models.Client(), body.given())))


@operation("GET clients/<int:id>/", Right.MANAGE_SITES)
def get_client(client: models.Client) -> Client:
    """A client"""
    return Client.of(client)


@operation("PATCH clients/<int:id>/", Right.MANAGE_SITES)
def update_client(user: User, client: models.Client, body: ClientPatch) -> Client:
    """Change a client"""
    return Client.of(services.save(user, fill(user, versions.unchanged(user, client, body.version), body.given())))


@operation("DELETE clients/<int:id>/", Right.MANAGE_SITES)
def delete_client(user: User, client: models.Client, query: Versioned) -> None:
    """Delete a client that has no sites or users"""
    services.delete(user, versions.unchanged(user, client, query.version))


class SiteFields(In):
    code: str = Field("", max_length=40)
    name: str = Field("", max_length=400)
    client: Id | None = None
    address: str = Field("", max_length=300)
    contract: str = Field("", max_length=120)
    engineers: list[Id] = Field([], max_length=500, description="The users of that role who see the site.")


class NewSite(SiteFields):
    code: str = Field(max_length=40)
    name: str = Field(max_length=400)


class SitePatch(SiteFields, Patch):
    pass


class Site(Out):
    id: int
    version: str
    code: str
    name: str
    client: int | None
    address: str
    contract: str
    engineers: list[int]
    is_synthetic: bool = Field(description="Its readings are invented, for demonstration.")


class SiteQuery(Searched):
    lookups = {"code": "key", "client": "client"}
    code: str | None = None
    client: Id | None = None


def _site(site: models.Site) -> Site:
    engineers = sorted(membership.user_id for membership in site.memberships.all())
    return Site.of(site, engineers=engineers, version=versions.of(site, engineers))


def _unchanged(user: User, site: models.Site, seen: str) -> models.Site:
    site = find(user, models.Site, site.pk, lock=True)
    versions.expect(seen, _site(site).version)
    return site


def _engineers(ids: Iterable[int]) -> Iterable[User]:
    found = User.objects.filter(role=Role.ENGINEER).in_bulk(ids)
    if strangers := set(ids) - found.keys():
        raise ValidationError({"engineers": f"Инженера № {min(strangers)} нет."})
    return found.values()


def _save(user: User, site: models.Site, body: SiteFields) -> Site:
    services.save(user, fill(user, site, body.given("engineers")))
    if "engineers" in body.given():
        services.set_engineers(user, site, _engineers(body.engineers))
    return _site(site)


@operation("GET sites/")
def list_sites(user: User, query: SiteQuery) -> Page[Site]:
    """Sites"""
    return query.of(visible(user, models.Site).prefetch_related("memberships"), each(_site))


@operation("POST sites/", Right.MANAGE_SITES, status=201)
def create_site(user: User, body: NewSite) -> Site:
    """Add a site"""
    return _save(user, models.Site(), body)


@operation("GET sites/<int:id>/")
def get_site(site: models.Site) -> Site:
    """A site"""
    return _site(site)


@operation("PATCH sites/<int:id>/", Right.MANAGE_SITES)
def update_site(user: User, site: models.Site, body: SitePatch) -> Site:
    """Change a site"""
    return _save(user, _unchanged(user, site, body.version), body)


@operation("DELETE sites/<int:id>/", Right.MANAGE_SITES)
def delete_site(user: User, site: models.Site, query: Versioned) -> None:
    """Delete an empty site"""
    services.delete(user, _unchanged(user, site, query.version))


@operation("GET sites/<int:id>/ags/", media="text/plain")
def download_ags(user: User, site: models.Site) -> FileResponse:
    """The site as an AGS4 file"""
    return attachment(export.ags_file(user, site), f"site-{site.pk}.ags", "text/plain")
