"""What changed between two saves of a journal, input by input and cell by cell."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from projects.history.recorded import Line

from .gost.fields import Input


def of_params(
    inputs: Mapping[str, Input], before: Mapping[str, Any] | None, after: Mapping[str, Any] | None
) -> Iterator[Line]:
    for key, item in inputs.items():
        old, new = (item.as_typed((side or {}).get(key)) for side in (before, after))
        if old != new:
            yield item.title, old, new


def of_readings(
    inputs: Mapping[str, Input], before: Mapping[str, list[Any]], after: Mapping[str, list[Any]]
) -> Iterator[Line]:
    for key, item in inputs.items():
        for row, cells in enumerate(zip_longest(before.get(key, []), after.get(key, [])), start=1):
            old, new = map(item.as_typed, cells)
            if old != new:
                yield f"{item.title}, строка {row}", old, new
