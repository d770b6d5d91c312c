"""What an address asks for. The page, the files and the API all read it here."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from django.http import QueryDict

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.keys import fold
from projects.models import Borehole, Element, Site

from ..gost.catalogue import CATALOGUE
from ..gost.methods import METHODS
from ..gost.numbers import parse_number
from ..models import COUNTED, WAITING
from .facts import FACTS
from .measures import Measure, Range, condition_words

T = TypeVar("T")
PAGE_SIZE, LARGEST_PAGE = 50, 500
NO_ELEMENT = "none"
# By parameter: its name for the user, and how many times it may be given.
PARAMETERS = {
    "site": ("Объект", 500),
    "element": ("ИГЭ", 500),
    "borehole": ("Выработка", 500),
    "depth_from": ("Глубина от", 1),
    "depth_to": ("Глубина до", 1),
    "soil": ("Грунт", 1),
    "method": ("Метод", 50),
    "condition": ("Условия", 50),
    "status": ("Состояние", 10),
    "range": ("Диапазон", 12),
    "column": ("Столбцы", 300),
    "sort": ("Сортировка", 1),
    "page": ("Страница", 1),
    "page_size": ("Строк на странице", 1),
}
STATUSES: dict[str, tuple[str, tuple[str, ...]]] = {
    "counted": ("Утверждено, выпущено или импортировано", COUNTED),
    "waiting": ("Ещё не утверждено", WAITING),
    **{status.value: (str(status.label), (status,)) for status in (*WAITING, *COUNTED)},
}
_USUAL_CODES = ["w_pct", "i_p_pct", "i_l", "rho_g_cm3", "e", "phi_deg", "c_mpa", "e_oed_mpa"]


@dataclass
class Question:
    sites: list[Site] = field(default_factory=list)
    elements: list[int | None] = field(default_factory=list)
    boreholes: list[int] = field(default_factory=list)
    depth_from: Decimal | None = None
    depth_to: Decimal | None = None
    soil: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    statuses: list[str] = field(default_factory=list)
    ranges: list[Range] = field(default_factory=list)
    facts: list[str] = field(default_factory=list)
    measures: list[Measure] = field(default_factory=list)
    sort: str | Measure | None = None
    descending: bool = False
    page: int = 1
    page_size: int = PAGE_SIZE
    errors: dict[str, str] = field(default_factory=dict)  # by parameter; with any, the question has no answer

    def read(self, params: QueryDict, name: str, parse: Callable[[str], T]) -> list[T]:
        texts = list(dict.fromkeys(filter(None, map(str.strip, params.getlist(name)))))
        if len(texts) > (most := PARAMETERS[name][1]):
            self.refuse(name, f"значений может быть не больше {most}")
        found = []
        for text in texts[:most]:
            try:
                found.append(parse(text))
            except ValueError as error:
                self.refuse(name, str(error))
        return found

    def refuse(self, name: str, cause: str) -> None:
        self.errors.setdefault(name, f"{PARAMETERS[name][0]}: {cause}.")

    def expect(self, name: str, asked: Collection[int | None], found: Collection[int]) -> None:
        """Another's record gets the same words as one that does not exist."""
        if missing := [pk for pk in asked if pk is not None and pk not in found]:
            self.refuse(name, f"записи № {missing[0]} нет среди доступных вам")


def ask(user: User, params: QueryDict) -> Question:
    question = Question()
    _read_places(question, user, params)
    question.soil = next(iter(question.read(params, "soil", _words)), [])
    question.methods = question.read(params, "method", _one_of(METHODS))
    question.conditions = question.read(params, "condition", lambda text: condition_words(text) and text)
    chosen = question.read(params, "status", _one_of(STATUSES))
    question.statuses = sorted({status for name in chosen for status in STATUSES[name][1]})
    question.ranges = question.read(params, "range", Range.read)
    columns = question.read(params, "column", _column) or usual_columns(question)
    question.facts = [name for name in FACTS if name in columns or name == "number"]
    question.measures = [column for column in columns if isinstance(column, Measure)]
    for order in question.read(params, "sort", _order):
        question.sort, question.descending = order
    question.page = next(iter(question.read(params, "page", _whole)), 1)
    question.page_size = next(iter(question.read(params, "page_size", _whole)), PAGE_SIZE)
    if question.page_size > LARGEST_PAGE:
        question.refuse("page_size", f"не больше {LARGEST_PAGE}")
    return question


def usual_columns(question: Question) -> list[str | Measure]:
    facts = ["borehole", "depth", "element", "soil", *([] if len(question.sites) == 1 else ["site"])]
    codes = [CATALOGUE[code].counts_as or code for name in question.methods for code in METHODS[name].headline]
    return [*facts, *map(Measure, codes or _USUAL_CODES), *(item.measure for item in question.ranges)]


def _read_places(question: Question, user: User, params: QueryDict) -> None:
    sites = question.read(params, "site", _whole)
    question.sites = list(visible(user, Site).filter(pk__in=sites).order_by("sort_key"))
    question.expect("site", sites, [site.pk for site in question.sites])
    question.elements = question.read(params, "element", lambda text: None if text == NO_ELEMENT else _whole(text))
    question.boreholes = question.read(params, "borehole", _whole)
    for name, model, asked in (("element", Element, question.elements), ("borehole", Borehole, question.boreholes)):
        if asked:
            question.expect(name, asked, set(visible(user, model).filter(pk__in=asked).values_list("pk", flat=True)))
    top, bottom = (next(iter(question.read(params, name, _depth)), None) for name in ("depth_from", "depth_to"))
    if top is not None and bottom is not None and top > bottom:
        question.refuse("depth_to", "конец интервала выше его начала")
    question.depth_from, question.depth_to = top, bottom


def _whole(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,14}", text):
        raise ValueError(f"«{text[:40]}» — не целое положительное число")
    return int(text)


def _depth(text: str) -> Decimal | None:
    metres = parse_number(text)
    if metres is not None and not 0 <= metres <= 5000:
        raise ValueError("нужно число от 0 до 5000 м")
    return None if metres is None else Decimal(f"{metres:.3f}")


def _words(text: str) -> list[str]:
    if len(text) > 200:
        raise ValueError("не больше 200 знаков")
    return fold(text).split()


def _one_of(known: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in known:
            raise ValueError(f"значения «{text[:40]}» нет; возможны {', '.join(known)}")
        return text

    return parse


def _column(text: str) -> str | Measure:
    return text if text in FACTS else Measure.read(text)


def _order(text: str) -> tuple[str | Measure, bool]:
    return _column(text.removeprefix("-")), text.startswith("-")
