"""What `gruntweb check` says about signing."""

from collections.abc import Iterator

from django.conf import settings
from django.core.cache import cache

from projects.accounts.rights import Right, may

from . import keys, openssl
from .models import DetachedSignature, Key

TIMESTAMP_FAILURE = "timestamp-failure"  # in the cache, from a failed request until the next good one


def timestamp_failure() -> str:
    return str(cache.get(TIMESTAMP_FAILURE, "")) if settings.TIMESTAMP_URL else ""


def problems() -> Iterator[tuple[str, bool]]:
    """Each with whether it is a fault. What a signer can mend is not, nor the want of GOST tools that nobody uses."""
    if failure := timestamp_failure():
        yield failure, True
    latest = {key.owner: key for key in Key.objects.select_related("owner").order_by("pk")}
    for owner, key in latest.items():
        if owner and not may(owner, Right.APPROVE):
            continue
        if not key.revoked_at and not keys.opens(key):
            yield f"{key.name}: {keys.UNREADABLE}", True
        elif owner and not keys.due_for_renewal(key, owner) and (obstacle := keys.obstacle(key)):
            yield f"{owner}: {obstacle}", False
    in_use = DetachedSignature.objects.exists()
    yield from ((text, in_use) for text in openssl.missing())
    yield from ((f"{path}: это не сертификат в DER, Base64 или PEM.", False) for path in openssl.roots()[1])
