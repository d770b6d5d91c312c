"""What each column of a table means: by its heading, or by the user's word."""

from dataclasses import dataclass
from itertools import islice

from ... import markup
from ...gost.method import Method
from .. import cells, units
from ..format import Choice, Column, Meaning, Options
from . import clock
from .content import Dialogue
from .grid import Grid, Heading, spellings
from .headings import DATE, SERVICE, Field, fields_of, recognise, service_of, split
from .values import HUNDREDTHS, settled_unit


@dataclass
class Bound:
    """A column that is read: into a field, or as one of the `SERVICE` columns."""

    heading: Heading
    field: Field | None = None
    unit: str = ""
    service: str = ""


def understood(heading: Heading, fields: tuple[Field, ...]) -> Bound | None:
    for text in spellings(heading):
        if found := recognise(text, fields):
            return Bound(heading, *found)
    service = next(filter(None, map(service_of, spellings(heading))), "")
    return Bound(heading, service=service) if service else None


def all_fields(method: Method) -> tuple[Field, ...]:
    return fields_of(method.name, "readings") + fields_of(method.name, "specimen")


def _units(field: Field) -> Options:
    unit = field.item.unit
    if not unit or field.item.kind not in ("number", "range"):
        return ()
    return [
        *units.units_for(unit),
        *(clock.UNITS.items() if field.is_time else ()),
        *[(HUNDREDTHS, HUNDREDTHS)] * (unit == "мм"),
    ]


def meanings(method: Method) -> list[Meaning]:
    """Keys begin with the method's name, so a saved mapping also says which method it is for."""
    found = [Meaning(f"{method.name}:{key}", label) for key, label in SERVICE.items()]
    for field in all_fields(method):
        group = "Образец" if field.group == "specimen" else method.tables.get(field.item.table, "")
        label = markup.plain(f"{field.label} {field.item.symbol}").strip()
        found.append(Meaning(f"{method.name}:{field.name}", f"{group}: {label}" if group else label, _units(field)))
    return found


def _given(grid: Grid, heading: Heading, most: int | None) -> list[object]:
    column = (grid.sheet.cell(row, heading.index) for row in grid.body)
    return list(islice((cell for cell in column if cell != "" and not cells.is_missing(cell)), most))


def show_column(dialogue: Dialogue, grid: Grid, heading: Heading, key: str) -> Column:
    examples = [(str(cell) if clock.is_clock(cell) else cells.shown(cell))[:40] for cell in _given(grid, heading, 3)]
    column = Column(key, grid.where(column=heading.index), heading.text[:200], examples)
    if all(known.key != key for known in dialogue.columns):
        dialogue.columns.append(column)
    return column


def bind(dialogue: Dialogue, grid: Grid, method: Method, fields: tuple[Field, ...], prefix: str = "") -> list[Bound]:
    """`fields` are those that headings are tried against. The user may choose any other of the method."""
    chosen = dialogue.choices.columns
    if any(choice.meaning and not choice.meaning.startswith(f"{method.name}:") for choice in chosen.values()):
        chosen = {}  # they were made before the method was changed
    found = []
    for heading in grid.headings:
        bound = understood(heading, fields)
        if (choice := chosen.get(prefix + heading.key)) is not None:
            bound = _as_chosen(heading, choice, method)
        found.append(bound)
    dated = any(bound and bound.service == DATE for bound in found)
    for heading, bound in zip(grid.headings, found, strict=True):
        key, given = prefix + heading.key, _given(grid, heading, 20)
        if not given and bound:
            continue
        column = show_column(dialogue, grid, heading, key)
        if bound is None:
            continue
        if bound.field and not (key in chosen and chosen[key].unit in clock.UNITS):
            if bound.field.is_time and clock.holds_clock(heading.text, given):
                bound.unit = clock.unit_of(dialogue, key, heading.text, given, dated=dated)
            elif bound.unit not in clock.UNITS:
                given = given if bound.unit else _given(grid, heading, None)  # then each cell must state its own
                bound.unit = settled_unit(dialogue, key, heading.text, bound.field, bound.unit, given)
        column.meaning, column.unit = f"{method.name}:{bound.field.name if bound.field else bound.service}", bound.unit
    return [bound for bound in found if bound and _given(grid, bound.heading, 1)]


def _as_chosen(heading: Heading, choice: Choice, method: Method) -> Bound | None:
    name = choice.meaning.partition(":")[2]
    field = next((field for field in all_fields(method) if field.name == name), None)
    if field is None:
        return Bound(heading, service=name) if name in SERVICE else None
    stated = next((split(text)[1] for text in spellings(heading)), "")
    return Bound(heading, field, choice.unit if choice.unit in dict(_units(field)) else stated)


def is_readable(bound: list[Bound]) -> bool:
    """Whether every unit is settled."""
    return all(item.unit or not item.field or not item.field.item.unit for item in bound)
