"""Detached GOST signatures of issued protocols."""

from .. import files
from ..protocols.models import Protocol
from .models import DetachedSignature, Signer


def named(protocol: Protocol) -> list[tuple[str, DetachedSignature]]:
    """The first file is named as signing programs expect: the PDF's name and `.sig`."""
    return [
        (f"{protocol.file_name}{f'.{position}' if position > 1 else ''}.sig", signature)
        for position, signature in enumerate(protocol.detached_signatures.all(), 1)
    ]


def files_of(protocol: Protocol) -> list[tuple[str, bytes]]:
    """What is delivered beside the PDF. Raises ValidationError if a file is lost or altered."""
    return [(name, files.read(signature.path, signature.sha256)) for name, signature in named(protocol)]


def signers_of(protocol: Protocol) -> list[Signer]:
    """Reads no file, and makes no query after `prefetch_related("detached_signatures")`."""
    signers = (signer for signature in protocol.detached_signatures.all() for signer in signature.signers)
    return list({(signer.issuer, signer.serial): signer for signer in signers}.values())
