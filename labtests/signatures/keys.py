"""The laboratory's own certificate authority, and the personal keys that it issues to signers."""

import secrets
from datetime import datetime, timedelta
from functools import lru_cache

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import NameOID
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from projects.accounts.models import User

from . import certificates
from .models import Key

AUTHORITY_LIFE = timedelta(days=30 * 365)
SIGNER_LIFE = timedelta(days=5 * 365)
MARGIN = timedelta(hours=12)  # a key must outlive the queue of protocols that it is to sign
KEY_BITS = 3072  # RSA, since an ECDSA signature would raise the PDF's version beyond PDF/A-3
UNREADABLE = "Ключ подписи не расшифровывается: файл signing-secret в папке данных заменён или утерян."


def authority() -> Key | None:
    return Key.objects.filter(owner=None, revoked_at=None).order_by("pk").last()


def key_for(user: User, laboratory: str) -> Key:
    """The signer's key. One from the laboratory is renewed when it is about to expire or bears a former name.

    What replaces an uploaded or a revoked key is for its owner to choose, so that raises ValidationError.
    """
    key = user.keys.order_by("pk").last()
    if key is None or due_for_renewal(key, user):
        return issue_to(user, laboratory)
    if found := obstacle(key):
        raise ValidationError(f"{found} Получите или загрузите новый на странице «Ключи подписи».")
    return key


def due_for_renewal(key: Key, owner: User) -> bool:
    return not key.uploaded and not key.revoked_at and (key.name != owner.full_name or expiring(key.valid_until))


def expiring(valid_until: datetime) -> bool:
    return valid_until < timezone.now() + MARGIN


def obstacle(key: Key, margin: timedelta = MARGIN) -> str:
    """Why the key cannot sign, or nothing."""
    if key.revoked_at:
        return f"Ключ подписи отозван {day(key.revoked_at)}."
    if key.valid_until < timezone.now() + margin:
        verb = "истёк" if key.valid_until < timezone.now() else "истекает"
        return f"Срок действия ключа подписи {verb} {day(key.valid_until)}."
    if not opens(key):
        return UNREADABLE
    return ""


def day(moment: datetime) -> str:
    return f"{timezone.localtime(moment):%d.%m.%Y}"


def issue_to(user: User, laboratory: str) -> Key:
    issuer = authority()
    if issuer is None or obstacle(issuer, SIGNER_LIFE):
        issuer = _issue(laboratory, None, None)
    return _issue(user.full_name, user, issuer)


def certificate(key: Key) -> x509.Certificate:
    return x509.load_pem_x509_certificate(key.certificate.encode())


def chain(key: Key) -> str:
    """The key's certificate and those above it, as PEM."""
    return key.certificate + (key.issuer.certificate if key.issuer else key.chain)


def private_key(key: Key) -> rsa.RSAPrivateKey:
    return _decrypted(key.private_key, settings.SIGNING_SECRET)


def opens(key: Key) -> bool:
    try:
        private_key(key)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=16)
@sensitive_variables()
def _decrypted(pem: str, secret: str) -> rsa.RSAPrivateKey:
    # Validation takes longer than many signatures. A key that we did not make had it when it was uploaded.
    loaded = serialization.load_pem_private_key(pem.encode(), secret.encode(), unsafe_skip_rsa_key_validation=True)
    assert isinstance(loaded, rsa.RSAPrivateKey)
    return loaded


def store(private: rsa.RSAPrivateKey, issued: x509.Certificate, **fields: object) -> Key:
    encryption = serialization.BestAvailableEncryption(settings.SIGNING_SECRET.encode())
    return Key.objects.create(
        serial=f"{issued.serial_number:X}",
        valid_from=issued.not_valid_before_utc,
        valid_until=issued.not_valid_after_utc,
        certificate=certificates.pem([issued]),
        private_key=private.private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, encryption
        ).decode(),
        **fields,
    )


def _name(text: str) -> x509.Name:
    """X.509 allows a common name 64 characters, but the library counts bytes: a longer name goes into `name` whole."""
    short = text.encode()[:64].decode(errors="ignore")
    whole = [x509.NameAttribute(certificates.FULL_NAME, text)] if short != text else []
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short), *whole])


def _issue(name: str, owner: User | None, issuer: Key | None) -> Key:
    private = rsa.generate_private_key(65537, KEY_BITS)
    signing_key = private_key(issuer) if issuer else private
    is_authority = issuer is None
    start = timezone.now().replace(microsecond=0) - timedelta(minutes=5)
    end = start + (AUTHORITY_LIFE if is_authority else SIGNER_LIFE)
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        content_commitment=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    issued = (
        x509.CertificateBuilder()
        .subject_name(_name(name))
        .issuer_name(certificate(issuer).subject if issuer else _name(name))
        .public_key(private.public_key())
        .serial_number(secrets.randbits(126) | 1 << 126)
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(ca=is_authority, path_length=0 if is_authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(signing_key.public_key()), critical=False)
        .sign(signing_key, hashes.SHA256())
    )
    return store(private, issued, owner=owner, issuer=issuer, name=name)
