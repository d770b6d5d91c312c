"""Addresses that a page needs by the hundred. `reverse` takes longer than all else in a row of a table."""

from functools import cache

from django.urls import reverse

_MARK = "987654321"


@cache
def _around(route: str) -> tuple[str, str]:
    before, _, after = reverse(route, args=[_MARK]).partition(_MARK)
    return before, after


def address(route: str, pk: int) -> str:
    """Of a route whose only argument is an id."""
    before, after = _around(route)
    return f"{before}{pk:d}{after}"
