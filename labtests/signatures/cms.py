"""Verifying a detached GOST R 34.10-2012 signature. This is not a certified verifier, and revocation is not checked."""

import re
from datetime import datetime
from typing import Any

from asn1crypto.cms import ContentInfo  # type: ignore[import-untyped]
from cryptography import x509
from cryptography.x509.oid import NameOID
from django.core.exceptions import ValidationError

from . import certificates, openssl
from .models import Signer

MOST_BYTES = 2**20
_DIGESTS = {"1.2.643.7.1.1.2.2", "1.2.643.7.1.1.2.3"}  # GOST R 34.11-2012
_KEY_BITS = {"1.2.643.7.1.1.1.1": 256, "1.2.643.7.1.1.1.2": 512}  # GOST R 34.10-2012
# `-purpose any`: the default purpose is e-mail. The key's usage is checked here instead.
_VERIFY = (
    "cms -verify -binary -inform DER -in signature -content document -signer out "
    "-CAfile roots -no-CApath -no-CAstore -purpose any"
)
_NOT_A_SIGNATURE = "Это не файл подписи: нужна откреплённая подпись CMS (PKCS#7) в DER, Base64 или PEM."
_NOT_GOST = "Подпись сделана не по ГОСТ Р 34.10-2012."
_CAUSES = {
    "certificate has expired": "Истёк срок действия сертификата подписавшего или его удостоверяющего центра.",
    "certificate is not yet valid": "Сертификат подписавшего или его удостоверяющего центра ещё не действует.",
    "signer certificate not found": "В подписи нет сертификата подписавшего. Подпишите снова, включив сертификат.",
    "unable to get|self.signed certificate": (
        "Сертификат подписавшего не восходит к корневым сертификатам, заданным на сервере. "
        "Если его удостоверяющему центру можно доверять, добавьте на сервер всю цепочку."
    ),
    "certificate verify error": "Цепочка сертификатов подписавшего не прошла проверку.",
    "content verify|verification failure": "Подпись не подходит к этому PDF: она от другого файла или искажена.",
}


def verify(data: bytes, document: bytes) -> list[Signer]:
    """Who signed exactly this document. Raises ValidationError unless every signature in the file is good today."""
    if missing := openssl.missing():
        raise ValidationError(missing)
    der, times = _read(data)
    roots = certificates.pem(openssl.roots()[0]).encode()
    outcome = openssl.run(_VERIFY, {"signature": der, "document": document, "roots": roots})
    if not outcome.succeeded:
        causes = (cause for words, cause in _CAUSES.items() if re.search(words, outcome.errors))
        raise ValidationError(next(causes, "Подпись не прошла проверку OpenSSL."))
    try:
        # The names come from the certificates that OpenSSL verified, which it lists in the order of the signatures.
        verified = x509.load_pem_x509_certificates(outcome.written)
        return [_signer(certificate, moment) for certificate, moment in zip(verified, times, strict=True)]
    except certificates.MALFORMED:
        raise ValidationError("Сертификат подписавшего не удалось прочитать.") from None


def _read(data: bytes) -> tuple[bytes, list[datetime | None]]:
    """The signature as DER, and the time that each signer claims."""
    if len(data) > MOST_BYTES:
        raise ValidationError("Файл больше 1 МБ. Нужна откреплённая подпись, без самого документа внутри.")
    try:
        der, *more = openssl.decode(data)
        if more:
            raise ValidationError("В файле несколько блоков PEM. Приложите каждую подпись отдельным файлом.")
        message = ContentInfo.load(der, strict=True)
        if message["content_type"].native != "signed_data" or not message["content"]["signer_infos"]:
            raise ValidationError(_NOT_A_SIGNATURE)
        content, infos = message["content"]["encap_content_info"], message["content"]["signer_infos"]
        if content["content_type"].native != "data" or content["content"].native is not None:
            raise ValidationError("Подпись присоединённая: внутри неё свой документ. Нужна откреплённая.")
        if any(info["digest_algorithm"]["algorithm"].dotted not in _DIGESTS for info in infos):
            raise ValidationError(_NOT_GOST)
        return der, [_claimed_time(info) for info in infos]
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise ValidationError(_NOT_A_SIGNATURE) from None


def _claimed_time(info: Any) -> datetime | None:
    for attribute in info["signed_attrs"] or ():
        if attribute["type"].native == "signing_time":
            moment = attribute["values"][0].native
            # Pages convert it to the local zone, which needs a zone to start from and a year that has neighbours.
            return moment if isinstance(moment, datetime) and moment.tzinfo and 1970 < moment.year < 9999 else None
    return None


def _signer(certificate: x509.Certificate, signed_at: datetime | None) -> Signer:
    bits, subject = _KEY_BITS.get(certificate.public_key_algorithm_oid.dotted_string), certificate.subject
    if bits is None:
        raise ValidationError(_NOT_GOST)
    if not certificates.may_sign(certificate):
        raise ValidationError(f"Сертификат «{certificates.person(subject)}» не разрешает подписывать документы.")
    return Signer(
        name=certificates.person(subject),
        position=certificates.attribute(subject, NameOID.TITLE),
        organisation=certificates.attribute(subject, NameOID.ORGANIZATION_NAME),
        issuer=certificates.title(certificate.issuer),
        serial=f"{certificate.serial_number:X}",
        bits=bits,
        valid_from=certificate.not_valid_before_utc,
        valid_until=certificate.not_valid_after_utc,
        signed_at=signed_at,
    )
