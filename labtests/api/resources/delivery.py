from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any

from django.db.models import Prefetch
from django.http import FileResponse, Http404, StreamingHttpResponse
from django.utils.http import content_disposition_header
from pydantic import Field
from rest_framework.request import Request

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.models import Site

from ...delivery import archive, downloads, models, parcels
from ...protocols import signals
from ...protocols.models import Protocol
from ...signatures import cms, detached, keys
from ...signatures.models import DetachedSignature
from ...spreadsheets import XLSX
from ..downloads import PDF, attachment, intact, stored
from ..errors import blaming
from ..operations import operation
from ..paging import Page, Paged, Searched, each
from ..shapes import Id, In, Moment, OneOf, Out, Upload

ZIP, CMS, PEM = "application/zip", "application/pkcs7-signature", "application/x-pem-file"
What = models.Download.What


class ArchiveQuery(In):
    former: bool = Field(False, description="Also those that no longer stand, in a folder of their own.")


class NewSignature(In):
    file: Upload


class Signer(Out):
    name: str
    position: str
    organisation: str
    issuer: str
    serial: str
    valid_from: datetime
    valid_until: datetime
    signed_at: datetime | None = Field(description="By the signer's own clock.")


class Signature(Out):
    id: int
    protocol: int
    sha256: str
    verified_at: datetime
    signers: list[Signer]


class Download(Out):
    """Something was handed out. Whether it arrived whole, the server cannot know."""

    id: int
    made_at: datetime
    user: int | None = Field(description="Null for a command.")
    user_name: str
    client_name: str = Field(description="The user's organisation at the time. Blank for staff.")
    ip_address: str
    site: int
    kind: Annotated[str, OneOf(What.values)]
    title: str
    protocols: list[int] = Field(description="Those whose PDF it held.")


class DownloadQuery(Searched):
    lookups = {"site": "site", "protocol": "protocols", "made_since": "at__gte"}
    site: Id | None = None
    protocol: Id | None = None
    by_client: bool | None = None
    made_since: Moment | None = None


def _log(user: User, request: Request, site: Site, what: str, protocols: Sequence[Protocol] = ()) -> None:
    downloads.record(user, request.META.get("REMOTE_ADDR", ""), site, what, protocols)


def _zip(user: User, request: Request, parcel: parcels.Parcel, what: str) -> StreamingHttpResponse:
    with intact():
        parcel.check()
    _log(user, request, parcel.site, what, parcel.protocols)
    headers = {"Content-Disposition": content_disposition_header(True, f"{parcel.name}.zip")}
    return StreamingHttpResponse(archive.stream(parcel.contents()), content_type=ZIP, headers=headers)


@operation("GET protocols/<int:id>/file/", None, media=PDF)
def download_protocol(request: Request, protocol: Protocol) -> FileResponse:
    """The signed PDF; the download is logged"""
    if not protocol.sha256:
        raise Http404
    response = stored(protocol.path, protocol.sha256, protocol.warning + protocol.file_name, PDF)
    signals.downloaded.send(Protocol, protocol=protocol, request=request)
    return response


@operation("GET protocols/<int:id>/archive/", None, media=ZIP)
def download_protocol_archive(user: User, request: Request, id: int) -> StreamingHttpResponse:
    """The PDF with its GOST signatures and the laboratory's certificate"""
    return _zip(user, request, parcels.of_protocol(user, id), What.SIGNED)


@operation("GET sites/<int:id>/protocols/archive/", None, media=ZIP)
def download_site_archive(user: User, request: Request, id: int, query: ArchiveQuery) -> StreamingHttpResponse:
    """All of a site's standing protocols, with their register"""
    return _zip(user, request, parcels.of_site(user, id, with_former=query.former), What.SITE)


@operation("GET sites/<int:id>/protocols/register/", None, media=XLSX)
def download_protocol_register(user: User, request: Request, id: int) -> FileResponse:
    """The register of a site's protocols"""
    parcel = parcels.of_site(user, id)
    name = parcels.register_name(parcel.site)
    _log(user, request, parcel.site, What.REGISTER)
    return attachment(parcel.made[name], name, XLSX)


@operation("GET protocols/<int:id>/signatures/", None)
def list_signatures(user: User, protocol: Protocol, query: Paged) -> Page[Signature]:
    """A protocol's detached GOST signatures"""
    return query.of(visible(user, DetachedSignature).filter(protocol=protocol), each(Signature.of))


@operation("POST protocols/<int:id>/signatures/", Right.APPROVE, status=201)
def add_signature(user: User, protocol: Protocol, form: NewSignature) -> Signature:
    """Verify a .sig file against the PDF, and keep it"""
    with blaming("file"):
        return Signature.of(detached.attach(user, protocol.pk, form.file.read(cms.MOST_BYTES + 1)))


@operation("GET signatures/<int:id>/file/", None, media=CMS)
def download_signature(user: User, request: Request, signature: DetachedSignature) -> FileResponse:
    """The .sig file; the download is logged"""
    name = next(name for name, other in detached.named(signature.protocol) if other == signature)
    response = stored(signature.path, signature.sha256, name, CMS)
    _log(user, request, signature.protocol.site, What.SIGNATURE, [signature.protocol])
    return response


@operation("GET laboratory/certificate/", None, media=PEM)
def download_laboratory_certificate() -> FileResponse:
    """The certificate of the laboratory's own authority, which vouches for the keys that it gives to signers"""
    if (key := keys.authority()) is None:
        raise Http404
    return attachment(key.certificate.encode(), "laboratory.crt", PEM)


@operation("GET downloads/")
def list_downloads(user: User, query: DownloadQuery) -> Page[Download]:
    """The log of protocols that were handed out"""
    enclosed: Any = Protocol.objects.only("pk").order_by("pk")
    rows = visible(user, models.Download).prefetch_related(Prefetch("protocols", enclosed))
    if query.by_client is not None:
        rows = rows.exclude(organisation="") if query.by_client else rows.filter(organisation="")
    return query.of(rows, each(_download))


def _download(row: models.Download) -> Download:
    return Download.of(
        row,
        made_at=row.at,
        client_name=row.organisation,
        ip_address=row.address,
        kind=row.what,
        title=row.label,
        protocols=[protocol.pk for protocol in row.protocols.all()],
    )
