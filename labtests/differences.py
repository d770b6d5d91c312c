"""What changed between two saves of a journal, input by input and cell by cell."""

from collections.abc import Callable, Iterator, Mapping
from itertools import zip_longest
from typing import Any

from projects.history.recorded import Line

from .gost.fields import Input
from .gost.method import Method

Facts = Mapping[str, str | None]  # values in words, by their titles
Params = Mapping[str, Any] | None


def of_facts(before: Facts, after: Facts) -> list[Line]:
    pairs = ((title, before.get(title) or "—", after.get(title) or "—") for title in {**before, **after})
    return [(title, old, new) for title, old, new in pairs if old != new]


def of_params(
    inputs: Mapping[str, Input], before: Params, after: Params, pick_labels: Callable[[], Mapping[str, str]]
) -> Iterator[Line]:
    for key, item in inputs.items():
        old, new = ((side or {}).get(key) for side in (before, after))
        if item.kind == "picks" and old != new:
            yield from _of_picks(item, old, new, pick_labels())
        elif item.as_typed(old) != item.as_typed(new):
            yield item.title, item.as_typed(old), item.as_typed(new)


def _of_picks(item: Input, before: object, after: object, labels: Mapping[str, str]) -> Iterator[Line]:
    old, new = (
        {key: item.as_typed(value) for key, value in side.items()} if isinstance(side, dict) else {}
        for side in (before, after)
    )
    for key, *values in of_facts(old, new):
        yield f"{item.title}. {labels.get(key, 'Точка')}", values[0], values[1]


def of_readings(method: Method, before: Mapping[str, list[Any]], after: Mapping[str, list[Any]]) -> Iterator[Line]:
    for key, item in method.inputs("readings").items():
        table = f"{method.tables[item.table]}. " if item.table else ""
        for row, (was, now) in enumerate(zip_longest(before.get(key, []), after.get(key, [])), start=1):
            if was != now and (old := item.as_typed(was)) != (new := item.as_typed(now)):
                yield f"{table}{item.title}, строка {row}", old, new
