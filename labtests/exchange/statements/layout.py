"""What each column of a table holds: by its heading, by its neighbours, or by the user's word."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from projects.keys import fold

from ...gost.methods.reported import STATELESS
from ..format import Choice
from .header import Header
from .headings import field_named, field_of_hole, fraction, sense_of, state_of, unit_of
from .senses import MECHANICAL, OF_HOLE, OF_STRATUM, PHYSICAL, RECORD, Sense
from .words import Words, words_of

Kind = Literal["samples", "strata", "boreholes"]
_HARMLESS = re.compile(r"|номер( п ?п| слоя)?|слой|примечани[ея]")
_OF_SAMPLES = re.compile(r"проб|образ|отбор|монолит")


@dataclass
class Field:
    """A column. `key` is made from its heading, so that a saved correction finds it in the next file."""

    index: int
    key: str
    title: str
    stack: list[Words]
    sense: Sense | None
    unit: str
    state: str  # as its titles state it
    fault: str = ""
    guessed: bool = False  # its state is that of a title further to the left

    @property
    def name(self) -> str:
        return self.sense.field if self.sense else ""


def fields_of(header: Header, choices: Mapping[str, Choice], keys: Counter[str]) -> list[Field]:
    """`keys` counts the headings met so far in the file."""
    fields = [_field(index, header, keys) for index in range(len(header.own))]
    _resume_groups(fields)
    for state in ("natural", "saturated"):
        fractions = [
            field for field in fields if field.sense and (field.name, field.sense.state) == ("fraction", state)
        ]
        spans = {field.sense.span for field in fractions if field.sense and field.sense.span}
        if len(spans) < 4 or not cover_all_sizes(spans):  # ranges of something else, or a grading with a gap
            for field in fractions:
                field.sense = None
    chosen = [field for field in fields if field.key in choices]
    for field in chosen:
        _choose(field, choices[field.key])
    _by_neighbours(fields, [field for field in fields if field.key not in choices])
    return fields


def _field(index: int, header: Header, keys: Counter[str]) -> Field:
    own, above = header.own[index], header.above[index]
    stack, groups = list(map(words_of, own)), list(map(words_of, above))
    if _is_name_over_symbol(groups, stack):
        stack.insert(0, groups.pop())
    sense, state = sense_of(stack, groups), state_of([*groups, *stack])
    if sense is None and (sizes := next(filter(None, map(fraction, own)), None)):
        sense = Sense("fraction", "saturated" if state == "saturated" else "natural", span=sizes)
    title = " · ".join(filter(None, own))
    key = fold(" ".join([*above, *own])) or "без заголовка"
    keys[key] += 1
    unit = "" if sense and sense.field == "fraction" else unit_of(stack)
    if sense and sense.field == "tau_mpa":  # «сопротивление срезу при давлении, МПа» names one unit for both
        unit = unit or next((cell.load_unit for cell in stack if cell.load_unit and not cell.loads), "")
    return Field(index, key if keys[key] == 1 else f"{key} #{keys[key]}", title, stack, sense, unit, state)


def _is_name_over_symbol(groups: list[Words], stack: list[Words]) -> bool:
    """«Граница текучести» above «W» is part of its heading. «Природная влажность» above «ρ» is a state."""
    named = field_named(groups[-1].words) if groups and not any(cell.words for cell in stack) else None
    return named in (*PHYSICAL, *MECHANICAL) and (named != "w_pct" or bool(sense_of([groups[-1], *stack], [])))


def _resume_groups(fields: list[Field]) -> None:
    """A column put into the middle of a group cuts the rest off from its title. Only twins give that away."""
    resumed: dict[int, Sense] = {}
    state = ""
    for field in fields:
        state = field.state or state
        if state and not field.state and field.sense and field.name not in (*RECORD, *STATELESS):
            resumed[field.index] = field.sense._replace(state=state)
    before = [field.sense for field in fields if field.sense]
    after = [resumed.get(field.index, field.sense) for field in fields if field.sense]
    if len(set(before)) < len(before) and len(set(after)) == len(after) and all(sense.is_possible for sense in after):
        for index, sense in resumed.items():
            fields[index].sense, fields[index].guessed = sense, True


def _choose(field: Field, choice: Choice) -> None:
    try:
        field.sense = Sense.of(choice.meaning) if choice.meaning else None
    except ValueError:
        field.sense, field.fault = None, f"Значения столбца «{choice.meaning[:60]}» не бывает."
    field.unit, field.guessed = choice.unit or field.unit, False


def cover_all_sizes(spans: Iterable[tuple[float, float]]) -> bool:
    ordered = sorted(spans)
    return ordered[0][0] == 0 and all(low[1] == high[0] for low, high in pairwise(ordered))


def kind_of(fields: Iterable[Field]) -> Kind:
    names = {field.name for field in fields if field.sense}
    if names & {"number", "depth", "depth_to"} or not names <= RECORD.keys():
        return "samples"
    return "strata" if names & OF_STRATUM.keys() else "boreholes" if names & OF_HOLE.keys() else "samples"


def _by_neighbours(fields: list[Field], free: list[Field]) -> None:
    """«Глубина» is a sample's, a stratum's or a borehole's. A statement whose numbers were not found stays one."""
    names = {field.name for field in fields if field.sense}
    words = {field.index: " ".join(cell.words for cell in field.stack).strip() for field in fields}
    if "number" in names or not names <= RECORD.keys() or any(map(_OF_SAMPLES.search, words.values())):
        return
    strange = any(not field.sense and not _HARMLESS.fullmatch(words[field.index]) for field in free)
    of_holes = {field.index: name for field in free if not field.sense and (name := field_of_hole(field.stack))}
    renamed: dict[str, str] = {}
    if names & OF_STRATUM.keys() or ("depth_to" in names and not strange):
        renamed = {"depth_to": "bottom"} | ({"depth": "top"} if names & {"depth_to", "bottom"} else {})
    elif not names & {"element", "description"} and (names & OF_HOLE.keys() or of_holes or not strange):
        renamed = {"depth": "depth_m"}
        for index, name in of_holes.items():
            fields[index].sense = Sense(name)
    for field in free:
        if field.name in renamed:
            field.sense = Sense(renamed[field.name])
