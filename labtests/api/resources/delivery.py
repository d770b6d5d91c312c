from datetime import datetime

from django.http import FileResponse, Http404, StreamingHttpResponse
from django.utils.http import content_disposition_header
from pydantic import Field
from rest_framework.request import Request

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ...delivery import archive, downloads, parcels
from ...delivery.models import Download
from ...protocols import signals
from ...protocols.models import Protocol
from ...signatures import cms, detached
from ...signatures.models import DetachedSignature
from ...spreadsheets import XLSX
from ..downloads import attachment, intact, stored
from ..errors import blaming
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import In, Out, Upload

PDF, ZIP, CMS = "application/pdf", "application/zip", "application/pkcs7-signature"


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


def _zip(user: User, request: Request, parcel: parcels.Parcel, what: str) -> StreamingHttpResponse:
    with intact():
        parcel.check()
    downloads.record(user, request.META.get("REMOTE_ADDR", ""), parcel.site, what, parcel.protocols)
    headers = {"Content-Disposition": content_disposition_header(True, f"{parcel.name}.zip")}
    return StreamingHttpResponse(archive.stream(parcel.contents()), content_type=ZIP, headers=headers)


@operation("GET protocols/<int:id>/file/", None, media=PDF)
def download_protocol(request: Request, protocol: Protocol) -> FileResponse:
    """The signed PDF; the download is logged"""
    if not protocol.sha256:
        raise Http404
    response = stored(protocol.path, protocol.sha256, protocol.file_name, PDF)
    signals.downloaded.send(Protocol, protocol=protocol, request=request)
    return response


@operation("GET protocols/<int:id>/archive/", None, media=ZIP)
def download_protocol_archive(user: User, request: Request, id: int) -> StreamingHttpResponse:
    """The PDF with its GOST signatures and the laboratory's certificate"""
    return _zip(user, request, parcels.of_protocol(user, id), Download.What.SIGNED)


@operation("GET sites/<int:id>/protocols/archive/", None, media=ZIP)
def download_site_archive(user: User, request: Request, id: int, query: ArchiveQuery) -> StreamingHttpResponse:
    """All of a site's standing protocols, with their register"""
    return _zip(user, request, parcels.of_site(user, id, with_former=query.former), Download.What.SITE)


@operation("GET sites/<int:id>/protocols/register/", None, media=XLSX)
def download_register(user: User, request: Request, id: int) -> FileResponse:
    """The register of a site's protocols"""
    parcel = parcels.of_site(user, id)
    name = parcels.register_name(parcel.site)
    downloads.record(user, request.META.get("REMOTE_ADDR", ""), parcel.site, Download.What.REGISTER)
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
def download_signature(signature: DetachedSignature) -> FileResponse:
    """The .sig file"""
    name = next(name for name, other in detached.named(signature.protocol) if other == signature)
    return stored(signature.path, signature.sha256, name, CMS)
