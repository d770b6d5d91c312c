"""The strata of a borehole, from the rows of its grid, and the samples that follow them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError

from . import services
from .accounts.models import User
from .accounts.rights import Right, require, service
from .accounts.scope import find
from .conflict import ConflictError
from .intake import BatchError, CellError, Places
from .keys import tidy
from .models import Borehole, Element, Stratum
from .parsing import parse_depth, show_metres

COLUMNS = {"top_m": "Кровля, м", "bottom_m": "Подошва, м", "element": "ИГЭ", "description": "Описание"}
MOST_STRATA = 500
_FIELDS = ("top_m", "bottom_m", "element_id", "description")


@dataclass(frozen=True)
class Outcome:
    moved: int  # samples that changed their element
    new_elements: list[Element]


def as_rows(borehole: Borehole) -> list[list[str]]:
    return [
        [show_metres(row.top_m), show_metres(row.bottom_m), row.element.name if row.element else "", row.description]
        for row in borehole.strata.select_related("element")
    ]


@service
def replace(user: User, borehole_id: int, rows: Sequence[Sequence[str]], seen: int) -> Outcome:
    """Make the strata be these rows, or change nothing and raise BatchError. `seen` is the borehole's revision."""
    site = find(user, Borehole, borehole_id).site
    require(user, Right.MANAGE_ELEMENTS)
    services.lock_division(site)
    # Samples before their borehole: the order in which saving a sample locks them.
    list(site.samples.filter(borehole=borehole_id).select_for_update().order_by("pk").values_list("pk"))
    borehole = Borehole.objects.select_for_update(no_key=True).get(pk=borehole_id)
    if seen != (revision := borehole.revision):
        message = "Выработку или её слои изменили в другом окне. Скопируйте свои строки и обновите страницу."
        raise ConflictError(message, revision)
    places = Places(site)
    strata = read(borehole, dict(enumerate(rows)), places)
    places.write()
    return Outcome(write(borehole, strata), [place for place in places.new if isinstance(place, Element)])


def read(borehole: Borehole, rows: Mapping[int, Sequence[str]], places: Places) -> list[Stratum]:
    """Valid strata, not yet saved, or BatchError. `rows` are by their number from 0."""
    return _Reader(borehole, places).read(rows)


def write(borehole: Borehole, strata: Sequence[Stratum]) -> int:
    """Under the site's lock. Returns how many samples changed their element."""
    for row in strata:
        row.element = row.element  # takes the id of one that has been saved since
    _store(borehole, strata)
    moved = 0
    for sample in borehole.samples.filter(element_by_hand=False):
        stratum = sample.stratum_among(strata)
        if sample.element_id != (stratum.element_id if stratum else None):
            sample.save()
            moved += 1
    return moved


def _store(borehole: Borehole, strata: Sequence[Stratum]) -> None:
    """Rows that have not changed stay out of the history."""
    stored = {tuple(getattr(row, name) for name in _FIELDS): row for row in borehole.strata.all()}
    fresh = [row for row in strata if stored.pop(tuple(getattr(row, name) for name in _FIELDS), None) is None]
    for old, new in zip_longest(stored.values(), fresh):
        if new is None:
            old.delete()
        else:
            new.pk = old and old.pk
            new.save()


def _depth(text: str) -> Decimal:
    if not text:
        raise ValueError("не заполнено")
    try:
        depth, second = parse_depth(text)
        if second is None:
            return depth
    except ValueError:
        pass
    raise ValueError(f"«{text[:40]}» — не глубина; нужно одно число: метры от устья, например 2,4")


class _Reader:
    def __init__(self, borehole: Borehole, places: Places) -> None:
        self.borehole, self.places = borehole, places
        self.errors: list[CellError] = []

    def read(self, rows: Mapping[int, Sequence[str]]) -> list[Stratum]:
        filled = {index: [tidy(cell) for cell in row] for index, row in rows.items() if any(map(tidy, row))}
        if len(filled) > MOST_STRATA:
            raise ValidationError(f"В выработке может быть не больше {MOST_STRATA} слоёв.")
        strata: dict[int, Stratum] = {}
        above: Decimal | None = Decimal(0)
        for index, row in filled.items():
            if any(row[len(COLUMNS) :]):
                raise ValidationError(f"В строке {index + 1} больше {len(COLUMNS)} столбцов.")
            stratum, count = self._stratum(index, [*row, "", "", ""], above), len(self.errors)
            above = stratum.bottom_m
            if stratum.top_m is not None and stratum.bottom_m is not None:
                self._check(index, stratum)
                if len(self.errors) == count:
                    strata[index] = stratum
        self._keep_apart(strata)
        if self.errors:
            raise BatchError(sorted(self.errors, key=lambda error: error.row))
        return sorted(strata.values(), key=lambda stratum: stratum.top_m)

    def _stratum(self, index: int, cells: Sequence[str], above: Decimal | None) -> Stratum:
        """A blank top is the bottom of the row above."""
        stratum = Stratum(borehole=self.borehole)
        readers: list[Callable[[str], Any]] = [lambda text: _depth(text) if text else above, _depth, self._element, str]
        for column, read, text in zip(COLUMNS, readers, cells, strict=False):
            try:
                setattr(stratum, column, read(text))
            except ValueError as error:
                self.errors.append(CellError(index, column, str(error)))
        return stratum

    def _element(self, text: str) -> Element | None:
        return self.places.element(text) if text.strip("-–—") else None

    def _check(self, index: int, stratum: Stratum) -> None:
        try:
            stratum.clean_fields(exclude=["borehole", "element"])
            stratum.clean()
        except ValidationError as error:
            self.errors += [CellError(index, field, " ".join(texts)) for field, texts in error.message_dict.items()]

    def _keep_apart(self, strata: dict[int, Stratum]) -> None:
        deepest: int | None = None
        for index, stratum in sorted(strata.items(), key=lambda item: item[1].top_m):
            if deepest is not None and stratum.top_m < strata[deepest].bottom_m:
                message = f"слой перекрывает слой {strata[deepest].depths} м из строки {deepest + 1}"
                self.errors.append(CellError(index, "top_m", message))
            if deepest is None or stratum.bottom_m > strata[deepest].bottom_m:
                deepest = index
