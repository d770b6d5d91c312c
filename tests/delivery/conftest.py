from functools import cache
from io import BytesIO
from zipfile import ZipFile

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from django.db import transaction
from django.utils import timezone

from labtests import files
from labtests.protocols import publishing, revising
from labtests.protocols.models import Protocol
from labtests.signatures.models import DetachedSignature, Signer

_one_key = cache(rsa.generate_private_key)  # nothing here is really signed


class Office:
    """Issues protocols whose files are a few bytes: delivery never looks inside them."""

    def __init__(self, lab):
        self.lab = lab

    def order(self, site=None, number=None, **fields):
        with transaction.atomic():
            protocol = Protocol(
                site=site or self.lab.site, contents={"tests": []}, topic="Срез", samples="П-1", **fields
            )
            publishing.register(self.lab.head, protocol, "П-1")
        if number:
            protocol.number = number
            protocol.save()
        return protocol

    def issue(self, **fields):
        return self.lab.settle(self.order(**fields))

    def replace(self, former):
        return self.issue(replaces=former, reason="Описка в глубине")

    def withdraw(self, protocol):
        revising.withdraw(self.lab.head, protocol.pk, "Перепутаны пробы")
        return self.lab.settle(protocol)

    def attach(self, protocol, data):
        now = timezone.now()
        blank = dict.fromkeys(("position", "organisation", "issuer"), "")
        signer = Signer(name="Директор", serial="1", bits=256, valid_from=now, valid_until=now, signed_at=now, **blank)
        signature = DetachedSignature.objects.create(
            protocol=protocol, sha256=files.checksum(data), signed_by=[signer.model_dump(mode="json")], verified_at=now
        )
        files.write(signature.path, data)
        return signature


@pytest.fixture
def office(lab, monkeypatch):
    monkeypatch.setattr(publishing, "_signed", lambda protocol: f"%PDF {protocol.number}".encode())
    monkeypatch.setattr(rsa, "generate_private_key", _one_key)
    return Office(lab)


def unzipped(response):
    with ZipFile(BytesIO(response.getvalue())) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        return {name: archive.read(name) for name in archive.namelist()}
