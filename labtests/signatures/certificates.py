"""Reading other people's certificates."""

from collections.abc import Iterable

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID

from projects.keys import tidy

FULL_NAME = x509.ObjectIdentifier("2.5.4.41")
# What the library raises for a malformed certificate. It parses names and extensions only when they are asked for.
MALFORMED = (ValueError, TypeError, x509.InvalidVersion, x509.DuplicateExtension, x509.UnsupportedGeneralNameType)


def pem(certificates: Iterable[x509.Certificate]) -> str:
    return "".join(certificate.public_bytes(Encoding.PEM).decode() for certificate in certificates)


def attribute(name: x509.Name, oid: x509.ObjectIdentifier) -> str:
    return tidy(" ".join(str(found.value) for found in name.get_attributes_for_oid(oid)))[:200]


def title(name: x509.Name) -> str:
    return (
        attribute(name, NameOID.COMMON_NAME)
        or attribute(name, NameOID.ORGANIZATION_NAME)
        or tidy(name.rfc4514_string())[:200]
        or "без имени"
    )


def person(name: x509.Name) -> str:
    """An organisation's certificate has the organisation as its common name, and the holder in other attributes."""
    surname, given = attribute(name, NameOID.SURNAME), attribute(name, NameOID.GIVEN_NAME)
    return f"{surname} {given}"[:200] if surname and given else attribute(name, FULL_NAME) or title(name)


def may_sign(certificate: x509.Certificate) -> bool:
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return True
    return usage.digital_signature or usage.content_commitment
