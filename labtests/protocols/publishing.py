"""A signed document takes a number at once; the worker then renders it, signs the file and stores it."""

from itertools import count

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from projects import numbering
from projects.accounts.models import User
from projects.history import chain
from projects.keys import fold
from projects.models import Laboratory

from .. import files, jobs
from ..signatures.keys import key_for
from . import signals
from .contents import of_issue, person
from .models import Protocol, State


def register(signer: User, protocol: Protocol, words: str) -> Protocol:
    """Give an unsaved protocol the next number, and order its file. `words` are for search."""
    laboratory = Laboratory.load(lock=True)  # one number at a time
    now, pattern = timezone.localtime(), laboratory.number_pattern
    run = Protocol.objects.filter(year=now.year) if numbering.restarts_yearly(pattern) else Protocol.objects.all()
    for ordinal in count((run.aggregate(last=Max("ordinal"))["last"] or 0) + 1):
        protocol.year, protocol.ordinal = now.year, ordinal
        protocol.number = numbering.compose(pattern, now, ordinal, protocol.site.code)
        if not Protocol.objects.filter(number=protocol.number).exists():  # a former pattern may have given it
            break
    protocol.issued_at, protocol.key = now, key_for(signer, laboratory.name)
    protocol.verification_url = f"{settings.PUBLIC_URL}/v/{protocol.token}/"
    history = dict(zip(("position", "digest"), chain.head(), strict=True))
    protocol.freeze({"signer": person(signer), "issue": of_issue(protocol), "history": history})
    protocol.search_key = fold(f"{protocol.number} {words}")
    protocol.save()
    make_file.request(protocol.pk)
    return protocol


@jobs.kind("protocol", slow=True)
def make_file(protocol_id: int) -> None:
    protocol = Protocol.objects.get(pk=protocol_id)
    if protocol.state != State.PREPARING:
        return
    try:
        _publish(protocol, _signed(protocol))
    except Exception as error:
        known = isinstance(error, ValidationError) and " ".join(error.messages)
        cause = known or f"Сбой на сервере ({type(error).__name__}); подробности — в его журнале."
        Protocol.objects.filter(pk=protocol_id, sha256="").update(failure=cause)
        raise


def _signed(protocol: Protocol) -> bytes:
    from ..documents import issuing as summaries
    from ..signatures import signing
    from . import rendering  # WeasyPrint and pyHanko take a second to load

    render = rendering.render if protocol.kind == Protocol.Kind.TESTS else summaries.render
    return signing.sign(render(protocol.contents), protocol.key, f"{protocol.title} {protocol}")


@transaction.atomic
def _publish(rendered: Protocol, pdf: bytes) -> None:
    """The new revision begins to stand at the moment when the old one stops."""
    Laboratory.load(lock=True)
    protocol = Protocol.objects.get(pk=rendered.pk)
    if protocol.state != State.PREPARING or protocol.key_id != rendered.key_id:
        return
    if protocol.key.revoked_at:  # while the file was being made
        raise ValidationError("Ключ подписи отозван.")
    protocol.sha256, protocol.failure = files.checksum(pdf), ""
    files.write(protocol.path, pdf)
    protocol.save()
    if former := protocol.replaces:
        former.superseded_at = timezone.now()
        former.close_correction()
    signals.ready.send(Protocol, protocol=protocol)
