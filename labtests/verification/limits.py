"""How often one address may ask. The count is not atomic, so simultaneous requests may pass a few over."""

import ipaddress
import time

from django.core.cache import cache
from django.http import HttpRequest

WINDOW_S = 60
MOST_VIEWS, MOST_UPLOADS = 60, 20


def exceeded(request: HttpRequest) -> bool:
    upload = request.method == "POST"
    key, now = f"verification:{upload}:{_network(request.META.get('REMOTE_ADDR', ''))}", time.time()
    count, until = cache.get(key, (0, now + WINDOW_S))
    if count >= (MOST_UPLOADS if upload else MOST_VIEWS):
        return True
    cache.set(key, (count + 1, until), until - now)
    return False


def _network(address: str) -> str:
    """An IPv6 user has a whole /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
