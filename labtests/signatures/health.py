"""What `gruntweb check` says about signing."""

from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.core.cache import cache

from projects.accounts.rights import Right, may

from . import keys, openssl
from .models import DetachedSignature, Key

TIMESTAMP_FAILURE = "timestamp-failure"  # in the cache, from a failed request until the next good one


def timestamp_failure() -> str:
    return str(cache.get(TIMESTAMP_FAILURE, "")) if settings.TIMESTAMP_URL else ""


def problems() -> list[str]:
    """A laboratory that has neither roots nor GOST signatures does not use them, and is not asked to."""
    found = [timestamp_failure()] if timestamp_failure() else []
    in_use = {key.owner: key for key in Key.objects.select_related("owner").order_by("pk")}
    for owner, key in in_use.items():
        if owner and may(owner, Right.APPROVE) and not keys.due_for_renewal(key, owner) and keys.obstacle(key):
            found.append(f"{owner}: {keys.obstacle(key)}")
    if settings.GOST_ROOTS.exists() or DetachedSignature.objects.exists():
        found += openssl.missing()
        found += [f"{path}: это не сертификат в DER, Base64 или PEM." for path in openssl.roots()[1]]
    return found


def stored_files() -> Iterator[tuple[Path, str]]:
    """Each .sig file's place and SHA-256."""
    for signature in DetachedSignature.objects.only("sha256").iterator():
        yield signature.path, signature.sha256
