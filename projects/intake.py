"""Samples from rows of text: the batch grid and imported statements."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import connection

from .accounts.models import User
from .accounts.rights import Right, require, service
from .accounts.scope import find
from .keys import fold, tidy
from .models import Borehole, Element, Sample, Site, Stratum
from .parsing import parse_date, parse_depth

T = TypeVar("T")
Place = TypeVar("Place", Borehole, Element)

COLUMNS = {
    "number": "Лабораторный номер",
    "borehole": "Выработка",
    "depth": "Глубина, м",
    "structure": "Сложение",
    "element": "ИГЭ",
    "sampled_on": "Дата отбора",
    "received_on": "Дата поступления",
    "description": "Описание",
}
REQUIRED = ("number", "borehole", "depth")
MAX_BATCH = 2000
_NOT_TYPED = {"site", "borehole", "element", "key", "search_key", "sort_key"}
_COLUMN_OF = {"depth_m": "depth", "depth_to_m": "depth"}


@dataclass(frozen=True)
class CellError:
    row: int
    column: str
    message: str


class BatchError(Exception):
    def __init__(self, errors: Sequence[CellError]) -> None:
        super().__init__(f"{len(errors)} bad cells")
        self.errors = errors


def parse_structure(text: str) -> str:
    word = fold(text)
    if word.startswith(("нен", "монолит")):
        return Sample.Structure.UNDISTURBED.value
    if word.startswith("нар"):
        return Sample.Structure.DISTURBED.value
    raise ValueError("напишите «ненарушенное» или «нарушенное» (достаточно трёх букв)")


def check_fields(record: Borehole | Element | Sample) -> None:
    """The limits of its own fields, with no query."""
    record.clean_fields(exclude=_NOT_TYPED)


class Places:
    """A site's boreholes and elements by name. Those that are new are kept in memory until `write`."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.new: list[Borehole | Element] = []
        self._boreholes = {borehole.key: borehole for borehole in site.boreholes.all()}
        self._elements = {element.key: element for element in site.elements.all()}
        self.borehole, self.element = cache(self._borehole), cache(self._element)

    def forget(self, count: int, keep: Sequence[object] = ()) -> None:
        """Drop the new places after the first `count`, which were named by something that will not be written."""
        for place in [place for place in self.new[count:] if place not in keep]:
            self.new.remove(place)
            (self._boreholes if isinstance(place, Borehole) else self._elements).pop(place.identity())
            self.borehole.cache_clear()
            self.element.cache_clear()

    def _borehole(self, name: str) -> Borehole:
        return self._find(Borehole(site=self.site, name=name, kind=str(Borehole.kind_of(name))), self._boreholes)

    def _element(self, name: str) -> Element:
        return self._find(Element(site=self.site, name=name), self._elements)

    def _find(self, place: Place, known: dict[str, Place]) -> Place:
        key = place.identity()
        if key not in known:
            try:
                check_fields(place)
            except ValidationError as error:
                raise ValueError(" ".join(error.messages)) from None
            known[key] = place
            self.new.append(place)
        return known[key]

    def write(self) -> None:
        Borehole.objects.create_all(place for place in self.new if isinstance(place, Borehole))
        Element.objects.create_all(place for place in self.new if isinstance(place, Element))


class Intake:
    """Reads rows in memory and collects every bad cell, then writes them in a few queries.

    To write, hold the site's lock from before this is made. `stored` has the site's samples with these `numbers`.
    """

    def __init__(self, user: User, site: Site, numbers: Iterable[str]) -> None:
        self.site = find(user, Site, site.pk)
        require(user, Right.ENTER_DATA)
        self.places = Places(self.site)
        self.errors: list[CellError] = []
        rows = self.site.samples.select_related("borehole", "element").order_by("pk")
        if connection.in_atomic_block:
            rows = rows.select_for_update(of=["self"], no_key=True)
        self.stored = {
            row.key: row for keys in batches(sorted(map(fold, numbers))) for row in rows.filter(key__in=keys)
        }
        self._seen: dict[str, int] = {}
        self._readers: dict[str, Callable[[str], Any]] = {
            "number": str,
            "borehole": self.places.borehole,
            "depth": cache(parse_depth),
            "structure": cache(parse_structure),
            "element": self.places.element,
            "sampled_on": cache(parse_date),
            "received_on": cache(parse_date),
            "description": str,
        }

    def read(self, row: int, cells: Mapping[str, str]) -> dict[str, Any] | None:
        """The values of the cells that are not blank, by column; None if one is bad. `row` counts from 0."""
        values, count = {}, len(self.errors)
        for column, read in self._readers.items():
            try:
                if text := cells.get(column) and tidy(cells[column]):
                    values[column] = read(text)
            except ValueError as error:
                self.errors.append(CellError(row, column, str(error)))
        return values if len(self.errors) == count else None

    def new(self, row: int, cells: Mapping[str, str]) -> Sample | None:
        """A valid sample, not yet saved."""
        count, number = len(self.errors), tidy(cells.get("number", ""))
        if (key := fold(number)) in self._seen:
            self.errors.append(CellError(row, "number", f"номер «{number}» уже был в строке {self._seen[key] + 1}"))
        elif key in self.stored:
            self.errors.append(CellError(row, "number", f"Такая запись уже есть: «{self.stored[key]}»."))
        elif key:
            self._seen[key] = row
        self.errors += [CellError(row, name, "не заполнено") for name in REQUIRED if not tidy(cells.get(name, ""))]
        values = self.read(row, cells)
        if values is None or not values.keys() >= set(REQUIRED):
            return None
        top, bottom = values.pop("depth")
        sample = Sample(site=self.site, depth_m=top, depth_to_m=bottom, element_by_hand="element" in values, **values)
        return sample if self.check(row, sample) and len(self.errors) == count else None

    def check(self, row: int, sample: Sample) -> bool:
        problems = sample.contradictions()
        try:
            check_fields(sample)
        except ValidationError as error:
            problems |= {field: " ".join(messages) for field, messages in error.message_dict.items()}
        self.errors += [CellError(row, _COLUMN_OF.get(field, field), message) for field, message in problems.items()]
        return not problems

    def write(self, samples: Sequence[Sample]) -> None:
        """New samples, once their places and strata are written. One without an element takes its stratum's."""
        strata: dict[int, list[Stratum]] = defaultdict(list)
        for stratum in Stratum.objects.filter(borehole__site=self.site):
            strata[stratum.borehole_id].append(stratum)
        for sample in samples:
            if not sample.element_by_hand and (found := sample.stratum_among(strata[sample.borehole.pk])):
                sample.element_id = found.element_id
        Sample.objects.create_all(samples)


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """A query takes only so many parameters."""
    return (items[start : start + 10_000] for start in range(0, len(items), 10_000))


@service
def add_samples(
    user: User, site: Site, rows: Sequence[Mapping[str, str]]
) -> tuple[list[Sample], list[Borehole | Element]]:
    """Add all the samples, or none and raise BatchError. Returns them, and the boreholes and elements made for them."""
    intake = Intake(user, find(user, Site, site.pk, lock=True), (row.get("number", "") for row in rows))
    taken = [intake.new(index, row) for index, row in enumerate(rows) if any(map(tidy, row.values()))]
    if intake.errors:
        raise BatchError(intake.errors)
    if not taken:
        raise ValidationError("В таблице нет ни одной пробы.")
    intake.places.write()
    intake.write(samples := [sample for sample in taken if sample])
    return samples, intake.places.new
