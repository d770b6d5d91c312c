"""AGS4 is ASCII without line breaks. A cell gets a readable form, and its row carries the exact text beside it."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from urllib.parse import parse_qsl, urlencode

EXACT = "_ORIG"  # after the group's name

_RUSSIAN = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
        "a b v g d e yo zh z i j k l m n o p r s t u f kh ts ch sh shch '' y ' e yu ya".split(),  # noqa: SIM905
        strict=True,
    )
)
_SIGNS = {"№": "No.", "°": "deg", "±": "+/-", "×": "x", "≤": "<=", "≥": ">=", "µ": "u", "⁄": "/"}
_SIGNS |= dict.fromkeys("«»“”„‘’", "'") | dict.fromkeys("–—−", "-")
_TABLE = str.maketrans(_RUSSIAN | {key.upper(): value.capitalize() for key, value in _RUSSIAN.items()} | _SIGNS)


@lru_cache(4096)
def readable(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFKD", text.translate(_TABLE)).translate(_TABLE)
        text = re.sub(r"\s*[^\S ]\s*", " ", re.sub("[\u0300-\u036f]", "", text))
        text = re.sub("[^ -~]", "?", text)
    # Programs that split a line by hand, the usual checker among them, take these for the end of a cell.
    return re.sub(r'(?:^|(?<="))(?=,)|(?<=,)(?=[|"])', " ", text) if "," in text else text


def exact(cells: Mapping[str, str]) -> str:
    """The cells that `readable` alters, as a URL's query."""
    return urlencode({name: text for name, text in cells.items() if readable(text) != text})


def restored(query: str, cells: Mapping[str, str]) -> dict[str, str]:
    """The exact text of those cells that nobody has edited since."""
    return {name: text for name, text in parse_qsl(query) if readable(text) == cells.get(name) and "\0" not in text}
