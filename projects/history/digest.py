"""Checksums of stored JSON that do not depend on which database has held it."""

import hashlib
import json
from typing import Any

_decode = json.JSONDecoder(parse_int=float).decode
_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def of_text(text: str) -> str:
    """PostgreSQL reorders keys, writes 1e22 out as an integer and drops the sign of zero."""
    canonical = _encode(_decode(text))
    if "-0.0" in canonical:
        for following in ",]}":
            canonical = canonical.replace(f"-0.0{following}", f"0.0{following}")
    return hashlib.sha256(canonical.encode()).hexdigest()


def of(value: Any) -> str:
    return of_text(json.dumps(value))
