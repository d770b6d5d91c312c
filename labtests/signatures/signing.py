"""The PAdES signature."""

from datetime import timedelta
from io import BytesIO

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from django.conf import settings
from django.core.exceptions import ValidationError
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, Signer, sign_pdf
from pyhanko_certvalidator.registry import SimpleCertificateStore

from . import keys
from .models import Key
from .timestamps import Service

# Room for the signature beside its certificates. Left to estimate it, pyHanko would sign and ask for a stamp twice.
_SIGNATURE_BYTES, _STAMP_BYTES = 3_000, 16_000


class _Signer(Signer):
    """pyHanko's own signer loads and validates the key for each signature, which costs more than all the rest."""

    def __init__(self, chain: str, private: rsa.RSAPrivateKey) -> None:
        own, *above = load_certs_from_pemder_data(chain.encode())
        store = SimpleCertificateStore.from_certs(above)  # type: ignore[no-untyped-call]
        super().__init__(signing_cert=own, cert_registry=store)
        self._private = private

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return self._private.sign(data, padding.PKCS1v15(), hashes.SHA256())


def sign(pdf: bytes, key: Key, reason: str) -> bytes:
    """Raises ValidationError if the key may no longer sign, or a time stamp is wanted and cannot be had."""
    key = _usable(key)
    chain = keys.chain(key)
    metadata = PdfSignatureMetadata(
        field_name="Signature", md_algorithm="sha256", subfilter=SigSeedSubFilter.PADES, name=key.name, reason=reason
    )
    service = Service(settings.TIMESTAMP_URL) if settings.TIMESTAMP_URL else None
    output = BytesIO()
    sign_pdf(
        IncrementalPdfFileWriter(BytesIO(pdf)),
        metadata,
        _Signer(chain, keys.private_key(key)),
        timestamper=service,
        bytes_reserved=2 * (len(chain) + _SIGNATURE_BYTES + (_STAMP_BYTES if service else 0)),  # written in hex
        output=output,
    )
    _usable(key)  # it may have been revoked while the time-stamp service answered
    return output.getvalue()


def _usable(key: Key) -> Key:
    """Read afresh: the caller's copy dates from before the rendering."""
    key = Key.objects.select_related("issuer").get(pk=key.pk)
    if found := keys.obstacle(key, margin=timedelta()):
        raise ValidationError(found)
    return key
