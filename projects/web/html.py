"""Markup for the cells of long tables, where Django's lazy `escape` and its templates take most of a page's time."""

from html import escape

from django.utils.safestring import SafeString


def escaped(value: object) -> str:
    return value if isinstance(value, SafeString) else escape(str(value))


def fill(pattern: str, *values: object) -> SafeString:
    """As `format_html`."""
    return SafeString(pattern.format(*map(escaped, values)))
