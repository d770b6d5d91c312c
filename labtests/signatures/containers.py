"""A signer's own key in a PKCS#12 file."""

from dataclasses import dataclass, field

from asn1crypto.pkcs12 import Pfx  # type: ignore[import-untyped]
from cryptography import x509
from cryptography.exceptions import InternalError, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID, SignatureAlgorithmOID
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from . import certificates, keys

MOST_BYTES = 100 * 1024
LEAST_BITS = 2048
_GOST_ARCS = (b"\x2a\x85\x03\x07\x01", b"\x2a\x85\x03\x02\x02")  # 1.2.643.7.1 and 1.2.643.2.2, in DER
_WEAK = {SignatureAlgorithmOID.RSA_WITH_MD5, SignatureAlgorithmOID.RSA_WITH_SHA1, SignatureAlgorithmOID.ECDSA_WITH_SHA1}
_FOR_DOCUMENTS = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    ExtendedKeyUsageOID.CLIENT_AUTH,
    # Document signing as the IETF, Microsoft and Adobe name it.
    *map(x509.ObjectIdentifier, ("1.3.6.1.5.5.7.3.36", "1.3.6.1.4.1.311.10.3.12", "1.2.840.113583.1.1.5")),
}
_GOST = "Ключ ГОСТ сюда не загружают: подпишите им готовый PDF на своём носителе и приложите к протоколу файл .sig."
_UNOPENED = "Контейнер не открылся: его пароль неверен, файл повреждён или в нём ключ ГОСТ, а нужен RSA."
_NOT_RSA = f"Нужен ключ RSA, а в контейнере ключ другого вида. {_GOST}"


@dataclass(frozen=True)
class Container:
    private: rsa.RSAPrivateKey = field(repr=False)
    certificate: x509.Certificate
    chain: list[x509.Certificate]


@sensitive_variables()
def read(data: bytes, password: str) -> Container:
    """Raises ValidationError unless the file holds a key that may sign protocols today."""
    opened = _open(data, password)
    if opened.key is None:
        raise ValidationError("В контейнере нет закрытого ключа. Экспортируйте сертификат вместе с ключом.")
    if not isinstance(opened.key, rsa.RSAPrivateKey):
        raise ValidationError(_NOT_RSA)
    if opened.key.key_size < LEAST_BITS:
        raise ValidationError(f"Ключ слишком слабый: {opened.key.key_size} бит, а нужно не меньше {LEAST_BITS}.")
    others = [other.certificate for other in opened.additional_certs]
    if opened.cert is None and not others:
        raise ValidationError("В контейнере нет сертификата.")
    try:
        if opened.cert is None or opened.cert.certificate.public_key() != opened.key.public_key():
            raise ValidationError("Сертификат в контейнере выдан на другой ключ.")
        _check(opened.cert.certificate)
        return Container(opened.key, opened.cert.certificate, _above(opened.cert.certificate, others))
    except certificates.MALFORMED:
        raise ValidationError("Сертификат в контейнере повреждён.") from None


@sensitive_variables()
def _open(data: bytes, password: str) -> pkcs12.PKCS12KeyAndCertificates:
    if len(data) > MOST_BYTES or not _is_container(data):
        raise ValidationError("Это не контейнер PKCS#12. Нужен файл .p12 или .pfx с ключом и сертификатом.")
    try:
        return pkcs12.load_pkcs12(data, password.replace("\0", " ").encode() or None)
    except UnsupportedAlgorithm:
        raise ValidationError(_NOT_RSA) from None
    except (ValueError, TypeError, InternalError, x509.InvalidVersion):
        if any(arc in data for arc in _GOST_ARCS):
            raise ValidationError(_GOST) from None
        # A GOST key under an ordinary cipher fails just as a wrong password does.
        raise ValidationError(_UNOPENED) from None


@sensitive_variables()
def _is_container(data: bytes) -> bool:
    try:
        return bool(Pfx.load(data)["version"].native == "v3")
    except (ValueError, TypeError, RecursionError):
        return False


def _check(certificate: x509.Certificate) -> None:
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if start > timezone.now():
        raise ValidationError(f"Сертификат начнёт действовать только {keys.day(start)}.")
    if keys.expiring(end):
        raise ValidationError(f"Срок действия сертификата истёк или истекает: он действует до {keys.day(end)}.")
    if certificate.signature_algorithm_oid in _WEAK:
        raise ValidationError("Сертификат слишком слабый: он подписан устаревшим алгоритмом MD5 или SHA-1.")
    purposes = [found.value for found in certificate.extensions if isinstance(found.value, x509.ExtendedKeyUsage)]
    if not certificates.may_sign(certificate) or any(_FOR_DOCUMENTS.isdisjoint(listed) for listed in purposes):
        raise ValidationError("Сертификат не разрешает подписывать документы: у ключа другое назначение.")
    if not 0 < certificate.serial_number < 1 << 160:
        raise ValidationError("У сертификата недопустимый серийный номер.")


def _above(certificate: x509.Certificate, others: list[x509.Certificate]) -> list[x509.Certificate]:
    """Its issuers, nearest first. Whatever else was exported along with them stays out of protocols."""
    by_subject = {other.subject: other for other in others}
    chain = []
    while certificate.issuer != certificate.subject and certificate.issuer in by_subject:
        certificate = by_subject.pop(certificate.issuer)
        chain.append(certificate)
    return chain
