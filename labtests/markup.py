"""The one piece of markup in labels and findings: `E_{oed}` is a subscript."""

import re
from html import escape

from django.utils.safestring import SafeString

_SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")


def html(text: object) -> SafeString:
    return SafeString(_SUBSCRIPT.sub(r"<sub>\1</sub>", escape(str(text))))


def runs(text: str) -> list[tuple[str, bool]]:
    """Pieces of text, and whether each is a subscript."""
    return [(piece, bool(index % 2)) for index, piece in enumerate(_SUBSCRIPT.split(text)) if piece]


def plain(text: str) -> str:
    return _SUBSCRIPT.sub(r"\1", text)
