"""Markup for the cells of long tables, where Django's lazy `escape` and its templates take most of a page's time."""

import re
from html import escape

from django.utils.safestring import SafeString

SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")


def escaped(value: object) -> str:
    return value if isinstance(value, SafeString) else escape(str(value))


def fill(pattern: str, *values: object) -> SafeString:
    """As `format_html`."""
    return SafeString(pattern.format(*map(escaped, values)))


def subscripted(text: object) -> SafeString:
    """`E_{oed}` has a subscript."""
    shown = escape(str(text))
    return SafeString(SUBSCRIPT.sub(r"<sub>\1</sub>", shown) if "_{" in shown else shown)
