"""The laboratory's own certificate authority, and the personal keys that it issues to signers."""

import secrets
from datetime import timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import NameOID
from django.conf import settings
from django.utils import timezone

from projects.accounts.models import User

from .models import Key

AUTHORITY_LIFE = timedelta(days=30 * 365)
SIGNER_LIFE = timedelta(days=5 * 365)
KEY_BITS = 3072  # RSA, since an ECDSA signature would raise the PDF's version beyond PDF/A-3


def authority() -> Key | None:
    return Key.objects.filter(owner=None).order_by("pk").last()


def key_for(user: User, laboratory: str) -> Key:
    """The signer's key, issued anew if there is none, it is about to expire, or it bears a former name."""
    soon = timezone.now() + timedelta(days=1)
    key = user.keys.filter(name=user.full_name, valid_until__gt=soon).order_by("pk").last()
    if key is not None:
        return key
    issuer = authority()
    if issuer is None or issuer.valid_until < soon + SIGNER_LIFE:
        issuer = _issue(laboratory, None, None)
    return _issue(user.full_name, user, issuer)


def certificate(key: Key) -> x509.Certificate:
    return x509.load_pem_x509_certificate(key.certificate.encode())


def private_key(key: Key) -> rsa.RSAPrivateKey:
    # The check is for keys from strangers, and takes longer than the signature. This one is our own.
    loaded = serialization.load_pem_private_key(
        key.private_key.encode(), settings.SIGNING_SECRET.encode(), unsafe_skip_rsa_key_validation=True
    )
    assert isinstance(loaded, rsa.RSAPrivateKey)
    return loaded


def _name(text: str) -> x509.Name:
    """X.509 allows a common name 64 characters, but the library counts bytes: a longer name goes into `name` whole."""
    short = text.encode()[:64].decode(errors="ignore")
    whole = [x509.NameAttribute(x509.ObjectIdentifier("2.5.4.41"), text)] if short != text else []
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
    encryption = serialization.BestAvailableEncryption(settings.SIGNING_SECRET.encode())
    return Key.objects.create(
        owner=owner,
        issuer=issuer,
        name=name,
        serial=f"{issued.serial_number:X}",
        valid_from=start,
        valid_until=end,
        certificate=issued.public_bytes(serialization.Encoding.PEM).decode(),
        private_key=private.private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, encryption
        ).decode(),
    )
