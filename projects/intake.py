"""Samples from rows of text: the batch grid and imported statements."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from . import services
from .accounts.models import User
from .accounts.rights import Right, require, service
from .accounts.scope import find
from .keys import fold, tidy
from .models import Borehole, Element, Sample, Site
from .parsing import parse_date, parse_depth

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
        return Sample.Structure.UNDISTURBED
    if word.startswith("нар"):
        return Sample.Structure.DISTURBED
    raise ValueError("напишите «ненарушенное» или «нарушенное» (достаточно трёх букв)")


class Intake:
    """Takes rows one by one and collects every bad cell. The caller's transaction makes it all or nothing."""

    def __init__(self, user: User, site: Site) -> None:
        self.user, self.site = user, find(user, Site, site.pk, lock=True)
        require(user, Right.ENTER_DATA)
        self.errors: list[CellError] = []
        self.new_places: list[Borehole | Element] = []
        self._boreholes = {borehole.key: borehole for borehole in site.boreholes.all()}
        self._elements = {element.key: element for element in site.elements.all()}
        self._seen: dict[str, int] = {}

    def read(self, row: int, cells: Mapping[str, str], sample: Sample | None = None) -> Sample | None:
        """A new sample, or `sample` with the cells that are not blank; not yet saved. `row` counts from 0."""
        sample = sample or Sample(site=self.site)
        readers: dict[str, Callable[[str], Any]] = {
            "number": lambda text: self._number(row, text),
            "borehole": lambda text: self._place(Borehole(name=text, kind=Borehole.kind_of(text)), self._boreholes),
            "depth": parse_depth,
            "structure": parse_structure,
            "element": lambda text: self._place(Element(name=text), self._elements),
            "sampled_on": parse_date,
            "received_on": parse_date,
            "description": str,
        }
        errors = []
        for column, read in readers.items():
            text = tidy(cells.get(column, ""))
            try:
                if text and column == "depth":
                    sample.depth_m, sample.depth_to_m = read(text)
                elif text and column == "element":
                    sample.set_element(read(text))
                elif text:
                    setattr(sample, column, read(text))
                elif column in REQUIRED:
                    raise ValueError("не заполнено")
            except ValueError as error:
                errors.append(CellError(row, column, str(error)))
        self.errors += errors
        return None if errors else sample

    def save(self, row: int, sample: Sample | None) -> Sample | None:
        try:
            return sample and services.save(self.user, sample)
        except ValidationError as error:
            for field, messages in error.message_dict.items():
                self.errors.append(CellError(row, _COLUMN_OF.get(field, field), " ".join(messages)))
            return None

    def _number(self, row: int, text: str) -> str:
        if fold(text) in self._seen:
            raise ValueError(f"номер «{text}» уже был в строке {self._seen[fold(text)] + 1}")
        self._seen[fold(text)] = row
        return text

    def _place(self, place: Place, known: dict[str, Place]) -> Place:
        key = place.identity()
        if key not in known:
            place.site = self.site
            try:
                known[key] = services.save(self.user, place)
            except ValidationError as error:
                raise ValueError(" ".join(error.messages)) from None
            self.new_places.append(place)
        return known[key]


@service
def add_samples(
    user: User, site: Site, rows: Sequence[Mapping[str, str]]
) -> tuple[list[Sample], list[Borehole | Element]]:
    """Add all the samples, or none and raise BatchError. Returns them, and the boreholes and elements made for them."""
    intake = Intake(user, site)
    taken = [
        intake.save(index, intake.read(index, row)) for index, row in enumerate(rows) if any(map(tidy, row.values()))
    ]
    if intake.errors:
        raise BatchError(intake.errors)
    if not taken:
        raise ValidationError("В таблице нет ни одной пробы.")
    return [sample for sample in taken if sample], intake.new_places
