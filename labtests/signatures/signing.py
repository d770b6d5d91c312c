"""The PAdES signature."""

from io import BytesIO

from django.conf import settings
from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko_certvalidator.registry import SimpleCertificateStore

from .models import Key


def sign(pdf: bytes, key: Key, reason: str) -> bytes:
    own, *chain = load_certs_from_pemder_data(
        (key.certificate + (key.issuer.certificate if key.issuer else "")).encode()
    )
    private = load_private_key_from_pemder_data(key.private_key.encode(), settings.SIGNING_SECRET.encode())
    store = SimpleCertificateStore.from_certs(chain)  # type: ignore[no-untyped-call]
    signer = SimpleSigner(own, private, store)
    metadata = PdfSignatureMetadata(
        field_name="Signature", md_algorithm="sha256", subfilter=SigSeedSubFilter.PADES, name=key.name, reason=reason
    )
    output = BytesIO()
    sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), metadata, signer, output=output)
    return output.getvalue()
