"""Signing freezes the contents and takes a number; the worker then renders and signs the file."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, service
from projects.keys import fold
from projects.models import Laboratory, Site

from .. import files, jobs, review
from ..journals import open_for
from ..models import Series, Status
from ..signatures.keys import key_for
from .contents import gather
from .models import Protocol


def obstacles(series: Series) -> list[str]:
    return missing_details(series.sample.site)


def missing_details(site: Site) -> list[str]:
    """What a protocol must say and nobody has entered."""
    laboratory, found = Laboratory.load(), []
    if not laboratory.name or not laboratory.address:
        found.append("Заполните наименование и адрес на странице «Лаборатория».")
    if site.client is None:
        found.append("Укажите заказчика в карточке объекта.")
    return found


@service
def issue(user: User, series_id: int, seen: int) -> Protocol:
    """Sign an approved series, or approve and sign a submitted one. The caller has checked the signer's password."""
    series = open_for(user, series_id, Right.APPROVE)
    if series.status == Status.SUBMITTED:
        review.approve(user, series_id, seen)
        series.refresh_from_db()
    review.check_ready(series, (Status.APPROVED,), seen)
    if found := obstacles(series):
        raise ValidationError(found)
    sample = series.sample
    words = f"{sample} {sample.borehole} {series.declaration.title}"
    protocol = register(user, sample.site, series, gather(series, series.calculation, user), words)
    series.status = Status.ISSUED
    series.save()
    return protocol


def register(signer: User, site: Site, series: Series | None, contents: dict[str, Any], words: str) -> Protocol:
    """Give frozen contents the year's next number, and order the file. `words` are for search."""
    laboratory = Laboratory.load(lock=True)  # one number at a time
    now = timezone.localtime()
    last = Protocol.objects.filter(year=now.year).aggregate(last=Max("ordinal"))["last"] or 0
    protocol = Protocol(
        site=site,
        series=series,
        year=now.year,
        ordinal=last + 1,
        issued_at=now,
        key=key_for(signer, laboratory.name),
        contents=contents,
    )
    protocol.search_key = fold(f"{protocol.number} {words}")
    protocol.save()
    make_file.request(protocol.pk)
    return protocol


@jobs.kind("protocol", slow=True)
def make_file(protocol_id: int) -> None:
    from ..documents import issuing as summaries
    from ..signatures.signing import sign
    from .rendering import render  # WeasyPrint and pyHanko take a second to load

    protocol = Protocol.objects.get(pk=protocol_id)
    if protocol.sha256:
        return
    if protocol.series_id:
        pdf = sign(render(protocol.contents, protocol), protocol.key, f"Протокол испытаний {protocol}")
    else:
        pdf = sign(summaries.render(protocol), protocol.key, f"{protocol.title} {protocol}")
    with transaction.atomic():
        protocol = Protocol.objects.select_for_update().get(pk=protocol_id)
        if not protocol.sha256:
            protocol.sha256 = files.checksum(pdf)
            files.write(protocol.path, pdf)
            protocol.save()
