"""What `gruntweb verify` says: the register's verdict on a file, and the file's own signature."""

import json
from typing import Any

from cryptography.hazmat.primitives.serialization import Encoding
from django.utils import timezone

from projects.history import chain

from ..gost.journal import InputError
from ..signatures import keys, pades
from ..signatures.detached import signers_of
from ..signatures.models import Key
from . import reproducing, verdicts

_REWRITTEN = (
    "Файл подписан ключом лаборатории, но её история уже не содержит звена, записанного в нём: "
    "после выпуска историю переписали или восстановили из более ранней копии."
)


def report(data: bytes) -> dict[str, Any]:
    """The certificate's expiry and revocation do not count against a file: the register proves when it was issued."""
    signature = pades.first_signature(data)
    key = signature and next((key for key in Key.objects.all() if _der(key) == signature.certificate), None)
    verdict = verdicts.judge(data)
    match, message, protocol = verdict.match, verdict.text, verdict.protocol
    if match == "unknown" and signature and key and not signature.intact:
        match, message = "altered", "Файл изменён: в нём подпись нашей лаборатории, но байты отличаются от подписанных."
    sound = bool(signature and signature.intact and signature.whole and protocol and key == protocol.key)
    if verdict.good and not sound:
        message = "Файл значится в реестре, но подпись внутри него не прошла проверку."
    history_holds = _history_holds(data) if signature and key and signature.intact else None
    if history_holds is False:
        message = _REWRITTEN
    return {
        "valid": verdict.good and sound and history_holds is not False,
        "match": match,
        "message": message,
        "history_holds": history_holds,
        "protocol": protocol
        and {
            "number": protocol.number,
            "issued_at": timezone.localtime(protocol.issued_at).isoformat(timespec="seconds"),
            "signer": protocol.contents["signer"]["name"],
            "state": protocol.state,
            "replacement": (replacement := protocol.replacement) and replacement.number,
            "sha256": protocol.sha256,
            "gost_signers": [signer.name for signer in signers_of(protocol)],
        },
        "signature": signature
        and {
            "intact": signature.intact,
            "covers_whole_file": signature.whole,
            "known_key": key is not None,
            "key_compromised": bool(key and key.compromised),
            "stamped_at": signature.stamped_at and timezone.localtime(signature.stamped_at).isoformat(),
        },
    }


def _history_holds(pdf: bytes) -> bool | None:
    """The file has left the laboratory, so whoever rewrites the database cannot rewrite the head inside it."""
    try:
        head = json.loads(reproducing.extract(pdf, ""))["history"]
        return chain.holds(int(head["position"]), str(head["digest"]))
    except (InputError, ValueError, LookupError, TypeError):
        return None


def _der(key: Key) -> bytes:
    return keys.certificate(key).public_bytes(Encoding.DER)
