"""A row such as «ИГЭ 2 — Суглинок» or «Скв. № 5 (абс. отм. 123,4)», which names what the rows below it belong to."""

import re
from collections.abc import Sequence

from projects.keys import fold
from projects.models import Borehole, Element

from ..cells import is_missing, shown

Caption = dict[str, str]  # as an entry's cells, in the order written; a blank where it names several or none

_PLACE = (
    r"(?:(?P<element>[ир]гэ(?:/ргэ)?|инженерно[- ]геологический элемент(?: \(игэ\))?)|(?P<pit>шурф)"
    r"|[сc]кважин[аы]|[сc]кв|выработка)(?![а-я])"
)
_SOIL = r"(?:суглин|глин|супес|пес[ок]|торф|насып|грунт)[^\d:]*?\b"
_OPENING = re.compile(rf"(?:№ ?|номер |{_SOIL})?{_PLACE}", re.IGNORECASE)
_NAMED = re.compile(
    rf"\b{_PLACE}(?:[ .:№#–—-]|\bn[oо]?(?![a-z])|номер)*(?!шурф|скв)"
    r"(?P<name>(?:[^\W\d]{1,4}[-.]?)?\d+(?:[-./_]?(?:\d+|(?!ил\b)[^\W\d_]{1,3}(?![^\W\d_])))*"
    r"(?: бис\b| (?![ис] \w)[а-яa-z]\b(?![-=]))?"
    r"|(?:[ivx]+|[а-я])(?=$|\.| ?[(–—-]))"
    r"(?P<more>(?: ?[,;+/–—-] ?| и | )№? ?\d|[^\W\d_])?",
    re.IGNORECASE,
)
_ELEVATION = re.compile(
    r"[ ,.;(]*(?:абс\w*\.? ?)?отм\w*\.?(?: устья)?(?:, м)?[ :=]*\+?(\d{1,4}(?:[.,]\d{1,3})?)(?![.,]?\d| ?[-–—] ?\d)",
    re.IGNORECASE,
)
_DETAIL = re.compile(rf"\W*(?:№|номер|абс|отм|глубин|дата|у[гп]в|{_PLACE})", re.IGNORECASE)
_MOST_LETTERS_IN_A_NUMBER = 10


def caption_of(cells: Sequence[object]) -> Caption:
    """Empty for any other row. A record may begin with «Скв. 5» too, but goes on with figures that have no label."""
    texts: list[str] = []
    for cell in cells:
        if is_missing(cell):
            continue
        text = shown(cell)[:300]
        if not (_belongs(text, texts[-1]) if texts else _OPENING.match(text)):
            return {}
        texts.append(text)
    line, caption = " ".join(texts), Caption()
    for match in _NAMED.finditer(line):
        kind = "element" if match["element"] else "borehole"
        name = "" if match["more"] else "Шурф " * bool(match["pit"]) + match["name"].replace(" ", "")
        caption[kind] = name if caption.get(kind, name) == name else ""
        if kind == "borehole" and (elevation := _ELEVATION.match(line, match.end())):
            caption["elevation_m"] = elevation[1].replace(",", ".")
    return caption


def _belongs(text: str, before: str) -> bool:
    if not any(map(str.isdigit, text)) or sum(map(str.isalpha, text)) > _MOST_LETTERS_IN_A_NUMBER:
        return True
    return bool(_DETAIL.match(text) or (_DETAIL.match(before) and not any(map(str.isdigit, before))))


def spelling(field: str, text: str) -> str:
    """Equal for the ways in which one value of a record's field may be written."""
    if field == "borehole":
        text = Borehole(name=text, kind=Borehole.kind_of(text)).identity()
    elif field == "element":
        text = Element(name=text).identity()
    return fold(text).replace(",", ".").replace(" ", "").removesuffix(".0")
