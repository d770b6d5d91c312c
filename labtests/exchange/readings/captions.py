"""Parameters written around a table: «Высота образца, мм | 25» or «σ = 100 кПа»."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from projects.keys import fold, tidy

from ..format import Remark
from .content import Specimen, Test
from .grid import filled, is_value
from .headings import SAMPLE, fields_of, recognise, service_of
from .values import Values, settled_unit

_SAMPLE = re.compile(r"(?:проба|sample)\b ?(?:№|no\.|#)? ?([^\s:=]*\d\S*?)[,;.]?(?: |$)", re.IGNORECASE)


def _pairs(row: list[Any]) -> Iterator[tuple[str, Any]]:
    found = filled(row)
    for cell, following in zip(found, [*found[1:], None], strict=False):
        if not isinstance(cell, str):
            continue
        written = [re.fullmatch(r"(.+?) ?[:=] ?(\S.*)", piece.strip()) for piece in cell[:500].split(";")]
        if any(written):
            yield from ((pair[1], pair[2]) for pair in written if pair)
        elif following is not None:
            yield cell.rstrip(" :="), following


def sample_in(row: list[Any]) -> Any:
    paired = (value for name, value in _pairs(row) if service_of(name) == SAMPLE)
    titled = (match[1] for cell in row if isinstance(cell, str) and (match := _SAMPLE.match(tidy(cell[:200]))))
    return next(chain(paired, titled), None)


def read_caption(values: Values, test: Test, specimen: Specimen, row: list[Any], where: str) -> None:
    """A name that is not the method's is a title, and is passed over; with a number, the user is told."""
    method = test.method.name
    for name, cell in _pairs(row):
        found = recognise(name, fields_of(method, "specimen")) or recognise(name, fields_of(method, "params"))
        if found is None:
            if is_value(cell) and not service_of(name):
                values.dialogue.warnings.append(Remark(where, f"«{name[:80]}» не прочитано: такого параметра нет."))
            continue
        field, stated = found
        unit = settled_unit(values.dialogue, fold(name), name, field, stated, [cell])
        if unit or not field.item.unit:
            params = specimen.params if field.group == "specimen" else test.params
            values.put(params, field, cell, unit, where)
