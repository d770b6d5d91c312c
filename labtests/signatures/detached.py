"""Detached GOST signatures of issued protocols."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find

from .. import files
from ..protocols.models import Protocol, State
from . import cms
from .models import DetachedSignature, Signer


@service
def attach(user: User, protocol_id: int, data: bytes) -> DetachedSignature:
    """Keep a .sig file, byte for byte, if every signature in it is good for the protocol's PDF."""
    protocol = find(user, Protocol, protocol_id, lock=True)
    require(user, Right.APPROVE)
    if protocol.state != State.STANDING:
        raise ValidationError(f"Документ {protocol.state_label.lower()}, а подпись прилагают только к действующему.")
    signers = cms.verify(data, files.read(protocol.path, protocol.sha256))
    offered = {signer.identity for signer in signers}
    for signature in protocol.detached_signatures.all():
        if offered <= {signer.identity for signer in signature.signers}:
            raise ValidationError(f"Эта подпись уже приложена: {signature}.")
    signature = DetachedSignature(
        protocol=protocol,
        sha256=files.checksum(data),
        signed_by=[signer.model_dump(mode="json") for signer in signers],
        verified_at=timezone.now(),
    )
    files.write(signature.path, data)
    signature.save()
    return signature


def named(protocol: Protocol) -> list[tuple[str, DetachedSignature]]:
    """The first file is named as signing programs expect: the PDF's name and `.sig`."""
    return [
        (f"{protocol.file_name}{f'.{position}' if position > 1 else ''}.sig", signature)
        for position, signature in enumerate(protocol.detached_signatures.all(), 1)
    ]


def signers_of(protocol: Protocol) -> list[Signer]:
    """Reads no file, and makes no query after `prefetch_related("detached_signatures")`."""
    signers = (signer for signature in protocol.detached_signatures.all() for signer in signature.signers)
    return list({signer.identity: signer for signer in signers}.values())
