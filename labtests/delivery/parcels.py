"""What is handed over for a protocol or a site, as a ZIP or as a folder."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404

from projects.accounts.models import Role, User
from projects.accounts.scope import visible
from projects.models import Site

from .. import files
from ..protocols.models import Protocol, State
from ..signatures import detached
from ..signatures.models import Key
from .register import register

LONGEST_STEM = 180  # bytes; file systems allow 255, and endings are added
FORMER = "Не действуют"

log = logging.getLogger(__name__)


class Stored(NamedTuple):
    name: str
    path: Path
    sha256: str


@dataclass
class Parcel:
    name: str
    site: Site
    protocols: list[Protocol] = field(default_factory=list)
    stored: list[Stored] = field(default_factory=list)
    made: dict[str, bytes] = field(default_factory=dict)

    def check(self) -> None:
        """Refuse the whole parcel for a damaged file, before a byte of it has gone."""
        damaged = []
        for file in self.stored:
            try:
                files.read(file.path, file.sha256)
            except ValidationError:
                log.error("%s is missing or does not match its checksum", file.path)
                damaged.append(f"«{file.name}»")
        if damaged:
            listed = ", ".join(damaged[:10]) + (f" и ещё {len(damaged) - 10}" if len(damaged) > 10 else "")
            raise ValidationError(
                f"Утеряны или изменены файлы: {listed}. Лаборатории нужно восстановить их из резервной копии."
            )

    def contents(self) -> Iterator[tuple[str, bytes]]:
        """Each file is checked again as it is read. It makes no query."""
        for file in self.stored:
            yield file.name, files.read(file.path, file.sha256)
        yield from self.made.items()


def sites_of(user: User) -> QuerySet[Site]:
    """A client sees no site's records, but gets the documents of their organisation's sites."""
    if user.is_active and user.role == Role.CLIENT and user.client is not None:
        return user.client.sites.all()
    return visible(user, Site)


def site_of(user: User, site_id: int) -> Site:
    site = sites_of(user).filter(pk=site_id).first()
    if site is None:
        raise Http404
    return site


def published(user: User) -> QuerySet[Protocol]:
    rows = visible(user, Protocol).exclude(sha256="").defer("contents").order_by("pk")
    return rows.select_related("key").prefetch_related("detached_signatures")


def of_protocol(user: User, protocol_id: int) -> Parcel:
    protocol = published(user).filter(pk=protocol_id).first()
    if protocol is None:
        raise Http404
    stem = _stem(protocol)
    return Parcel(stem, protocol.site, [protocol], files_of(protocol, stem), _certificates([protocol]))


def of_site(user: User, site_id: int, *, with_former: bool = False) -> Parcel:
    """The standing protocols and the register. `with_former` adds the others, in a folder of their own."""
    site = site_of(user, site_id)
    protocols = list(published(user).filter(site=site))
    parcel, names, taken = Parcel(f"Протоколы {_safe(site.code)}", site), {}, set()
    for protocol in protocols:
        stem, stands = _stem(protocol), protocol.state == State.STANDING
        while stem.casefold() in taken:  # «1/2» and «1:2» are different numbers
            stem += f" ({protocol.year}-{protocol.ordinal})"
        taken.add(stem.casefold())
        if stands or with_former:
            own = files_of(protocol, stem if stands else f"{FORMER}/{stem}")
            names[protocol.pk] = own[0].name
            parcel.protocols.append(protocol)
            parcel.stored += own
    parcel.made = _certificates(parcel.protocols) | {register_name(site): register(protocols, names)}
    return parcel


def register_name(site: Site) -> str:
    return f"Реестр протоколов {_safe(site.code)}.xlsx"


def files_of(protocol: Protocol, stem: str) -> list[Stored]:
    """The PDF, and its signatures under names that begin with the PDF's."""
    signatures = (
        Stored(f"{stem}.pdf{name.removeprefix(protocol.file_name)}", signature.path, signature.sha256)
        for name, signature in detached.named(protocol)
    )
    return [Stored(f"{stem}.pdf", protocol.path, protocol.sha256), *signatures]


def _stem(protocol: Protocol) -> str:
    return _safe(f"{protocol.warning}{protocol.title} {protocol.number}")


def _safe(text: str) -> str:
    return re.sub(r"[^\w ()-]", "_", text).encode()[:LONGEST_STEM].decode(errors="ignore").strip()


def _certificates(protocols: Sequence[Protocol]) -> dict[str, bytes]:
    authorities = Key.objects.filter(pk__in={protocol.key.issuer_id for protocol in protocols}).order_by("pk")
    return {f"Сертификат лаборатории {key.serial[:8]}.crt": key.certificate.encode() for key in authorities}
