"""The one piece of markup in labels and findings: `E_{oed}` is a subscript."""

from projects.web.html import SUBSCRIPT, subscripted

html = subscripted


def runs(text: str) -> list[tuple[str, bool]]:
    """Pieces of text, and whether each is a subscript."""
    return [(piece, bool(index % 2)) for index, piece in enumerate(SUBSCRIPT.split(text)) if piece]


def plain(text: str) -> str:
    return SUBSCRIPT.sub(r"\1", text)
