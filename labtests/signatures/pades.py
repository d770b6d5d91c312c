"""Checking the signature inside a PDF. Whose certificate it is, and whether to trust it, is the caller's business."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.general import extract_certificate_info, find_unique_cms_attribute
from pyhanko.sign.validation.generic_cms import validate_sig_integrity


@dataclass(frozen=True)
class Signature:
    certificate: bytes  # DER
    intact: bool  # the signed bytes are as they were, and so is the time stamp if there is one
    whole: bool  # nothing follows them
    stamped_at: datetime | None


def first_signature(pdf: bytes) -> Signature | None:
    """None for a file that is not a PDF, is not signed, or is too damaged to tell."""
    try:
        embedded = PdfFileReader(BytesIO(pdf), strict=False).embedded_regular_signatures[0]
        info, certificate = embedded.signer_info, embedded.signer_cert
        intact = all(validate_sig_integrity(info, certificate, "data", embedded.compute_digest()))
        moment = None
        if info["unsigned_attrs"]:
            token = find_unique_cms_attribute(info["unsigned_attrs"], "signature_time_stamp_token")
            moment = stamped_at(token, hashlib.sha256(info["signature"].native).digest())
            intact = intact and moment is not None
        start, before, resumed, after = embedded.byte_range
        whole = (start, resumed - before, resumed + after) == (0, 2 * len(embedded.pkcs7_content) + 2, len(pdf))
        return Signature(certificate.dump(), intact, whole, moment)
    except Exception:  # the parsers raise all kinds of error on a damaged file
        return None


def stamped_at(token: Any, sha256: bytes) -> datetime | None:
    """The time in an RFC 3161 token, if it is for this digest and agrees with the certificate that it carries."""
    try:
        signed = token["content"]
        content, (info,) = signed["encap_content_info"]["content"], signed["signer_infos"]
        digest = hashlib.new(info["digest_algorithm"]["algorithm"].native, bytes(content)).digest()
        sound = all(validate_sig_integrity(info, extract_certificate_info(signed).signer_cert, "tst_info", digest))
        moment: datetime = content.parsed["gen_time"].native
        return moment if sound and content.parsed["message_imprint"]["hashed_message"].native == sha256 else None
    except Exception:  # as above
        return None
