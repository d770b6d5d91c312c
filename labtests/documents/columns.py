"""Which characteristics a statement shows, and how they are dealt into tables that fit a page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from .. import markup
from ..elements.rows import FAILURE
from ..gost.catalogue import CATALOGUE, ENVELOPES, describe, unpack
from ..gost.method import Method
from ..gost.methods import METHODS
from .description import PAGE_MM, Line, heading
from .figures import Key, in_order

KEY_TITLES = ("Выработка", "Лаб. №", "от", "до", "ИГЭ")
KEY_WIDTHS_MM = (19, 17, 10, 10, 12)
NARROWEST_MM, WIDEST_MM = 12.0, 24.0
SOIL_MM = (48, 72)  # the least that is worth giving the soil's name, and the most that it needs
CAPTION_MM_PER_LETTER = 0.42  # lets a caption take about four lines
_STRENGTH = {code for item in ENVELOPES for code in (item.sigma, item.phi, item.tan_phi, item.c, *FAILURE[item.key])}
_STRENGTH |= {"sigma3_mpa", "sigma3_eff_mpa"}


@dataclass(frozen=True)
class Part:
    """The columns of one table. All are of one method."""

    method: Method
    keys: list[Key]
    number: int
    of: int

    @property
    def name(self) -> str:
        return self.method.title if self.of == 1 else f"{self.method.title[:28]} {self.number}"

    @property
    def title(self) -> str:
        part = f". Часть {self.number} из {self.of}" if self.of > 1 else ""
        return f"{self.method.title} · {self.method.reference}{part}"

    @property
    def has_soil(self) -> bool:
        return _width(self.keys) + SOIL_MM[0] <= _ROOM_MM

    @property
    def widths_mm(self) -> list[float]:
        least = _width(self.keys)
        stretch = min((_ROOM_MM - SOIL_MM[1] * self.has_soil) / least, WIDEST_MM / NARROWEST_MM)
        values = [max(stretch, 1) * _width(group) / len(group) for group in _groups(self.keys) for _ in group]
        return [*KEY_WIDTHS_MM, *values, *[min(_ROOM_MM - sum(values), SOIL_MM[1])] * self.has_soil]

    @property
    def head(self) -> list[Line]:
        borehole, number, top, bottom, element = KEY_TITLES
        first = [heading(borehole, down=2), heading(number, down=2), heading("Глубина, м", 2), heading(element, down=2)]
        first += [heading(_caption(group), len(group)) for group in _groups(self.keys)]
        items = [CATALOGUE[code] for _, code in self.keys]
        symbols = [heading(f"{item.symbol},\n{item.unit}" if item.unit else item.symbol) for item in items]
        soil = [heading("Наименование грунта", down=2)] * self.has_soil
        return [first + soil, [heading(top), heading(bottom), *symbols]]

    @property
    def legend(self) -> str:
        items = (CATALOGUE[code] for code in dict.fromkeys(code for _, code in self.keys))
        return "; ".join(f"{item.symbol} — {item.label[0].lower()}{item.label[1:]}" for item in items) + "."


_ROOM_MM = PAGE_MM - sum(KEY_WIDTHS_MM)


def _method(key: Key) -> Method:
    return METHODS[unpack(key[0])["method"]]


def _is_shown(key: Key) -> bool:
    """Intermediate quantities, such as t90, stay in the protocols."""
    method, code = _method(key), key[1]
    return bool(CATALOGUE[code].group) or code in _STRENGTH or method.describes_sample or code in method.headline


def _groups(keys: list[Key]) -> list[list[Key]]:
    return [list(group) for _, group in groupby(keys, key=lambda key: key[0])]


def _caption(group: list[Key]) -> str:
    text = describe(unpack(group[0][0])) or "результат"
    return text[:1].upper() + text[1:]


def _width(keys: list[Key]) -> float:
    """The least: a group is widened until its caption, and the longest word of it, fit."""
    total = 0.0
    for group in _groups(keys):
        text = markup.plain(_caption(group))
        word = max(map(len, text.replace("-", "- ").split()), default=0)
        units = max(len(CATALOGUE[code].unit) for _, code in group)
        column = max(NARROWEST_MM, 1.6 * units + 2)
        total += max(column * len(group), CAPTION_MM_PER_LETTER * len(text), 1.55 * word + 2)
    return total


def _pages(keys: list[Key]) -> Iterator[list[Key]]:
    """Values of one set of conditions are parted only if they alone are wider than the page."""
    page: list[Key] = []
    for group in _groups(keys):
        for piece in [group] if _width(group) <= _ROOM_MM else [[key] for key in group]:
            if page and _width(page + piece) > _ROOM_MM:
                yield page
                page = []
            page = page + piece
    yield page


def parts(keys: Iterable[Key]) -> Iterator[Part]:
    for method, own in groupby(in_order(filter(_is_shown, keys)), key=_method):
        pages = list(_pages(list(own)))
        yield from (Part(method, page, number, len(pages)) for number, page in enumerate(pages, start=1))
