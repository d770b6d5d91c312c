from django.utils import timezone

from labtests import files
from labtests.protocols.models import Protocol
from labtests.signatures.models import DetachedSignature

from ...journals import stresses
from . import EVERYONE, HEAD, MANAGERS, MEMBERS, STAFF

READERS = MEMBERS | {"client"}
PUBLIC = {"verification"}
ROUTES = {
    "keys": (None, STAFF, MANAGERS, "GET"),
    "key-renew": (None, STAFF, HEAD, "GET POST"),
    "key-upload": (None, STAFF, HEAD, "GET POST"),
    "key-revoke": ("signing key", MANAGERS, MANAGERS, "GET POST"),
    "key-certificate": ("signing key", MANAGERS, MANAGERS, "GET"),
    "detached-attach": ("signed protocol", MEMBERS, HEAD, "POST"),
    "detached-batch": (None, STAFF, HEAD, "GET POST"),
    "detached-file": ("detached signature", READERS, READERS, "GET"),
    "verification": ("verification token", EVERYONE, EVERYONE, "GET POST"),
}


def arguments(lab):
    protocol = Protocol.objects.standing().filter(site=lab.site).first() or lab.issued(stresses())
    signature = DetachedSignature.objects.create(
        protocol=protocol, sha256=files.checksum(b"signature"), signed_by=[], verified_at=timezone.now()
    )
    files.write(signature.path, b"signature")
    return {
        "signing key": [protocol.key_id],
        "signed protocol": [protocol.pk],
        "detached signature": [signature.pk],
        "verification token": [protocol.token],
    }
