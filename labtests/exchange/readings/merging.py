"""A file's test laid over a journal. What the file does not speak of stays."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ... import markup
from ...gost.fields import Input
from ...gost.numbers import is_blank, parse_number
from .content import Specimen, Test

Columns = dict[str, list[Any]]


def same(one: Any, other: Any) -> bool:
    """«0,28» is 0.28, and a spreadsheet keeps only fifteen digits."""
    if one == other or (is_blank(one) and is_blank(other)):
        return True
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return all(same(one.get(key), other.get(key)) for key in one.keys() | other.keys())
    first, second = _number(one), _number(other)
    return first is not None and second is not None and math.isclose(first, second, rel_tol=1e-14)


def _number(value: Any) -> float | None:
    try:
        return parse_number(value)
    except ValueError:
        return None


def _trimmed(cells: list[Any]) -> list[Any]:
    return cells[: next((row for row in range(len(cells), 0, -1) if not is_blank(cells[row - 1])), 0)]


def _understood(item: Input, cells: list[Any]) -> list[Any]:
    """A column of choices may be typed by first letters."""
    with suppress(ValueError):
        return _trimmed(list(map(item.read, cells)) if item.kind != "number" else cells)
    return cells


class Merge:
    """With `whole`, the file was made from this very version of the journal, so a blank in it clears a value."""

    def __init__(self, test: Test, old: Mapping[str, Any], *, whole: bool = False, own: bool = True) -> None:
        self.method, self.whole, self.own = test.method, whole, own
        self.changes: list[str] = []
        self.cautions: list[str] = []
        params = self._params("params", old["params"], test.params, test.assumed, "")
        specimens = list(old["specimens"])
        given = self._placed(test, specimens) if test.load else test.specimens
        count = max(given, default=-1) + 1
        specimens += [{"params": {}, "readings": {}}] * (count - len(specimens))
        for index, before in enumerate(specimens):
            name = "" if self.method.single else f"образец {index + 1}: "
            if index in given or whole:
                specimens[index] = self._specimen(before, given.get(index, Specimen()), name)
            elif before["readings"] and not test.load and len(given) > 1:
                self.cautions.append(f"Образца {index + 1} в файле нет: он оставлен в журнале как был.")
        if whole and any(before["params"] or before["readings"] for before in old["specimens"][count:]):
            specimens = specimens[: max(count, self.method.single)]
        self.journal = {"method": self.method.name, "params": params, "specimens": specimens}

    def _placed(self, test: Test, old: list[dict[str, Any]]) -> dict[int, Specimen]:
        """Each goes to the specimen under the same load, or else to an empty one, or else after the rest."""
        placed: dict[int, Specimen] = {}
        for new in test.specimens.values():
            free = {index: item for index, item in enumerate(old) if index not in placed}
            loads = {index: _number(item["params"].get(test.load)) for index, item in free.items()}
            alike = [i for i, load in loads.items() if load and math.isclose(load, new.params[test.load], rel_tol=0.02)]
            found = [
                *(index for index in alike if _begins_alike(free[index]["readings"], new.readings)),
                *(index for index in alike if self.own or not free[index]["readings"]),
                *(index for index, item in free.items() if not item["readings"] and not _is_loaded(item["params"])),
            ]
            placed[found[0] if found else max([len(old) - 1, *placed]) + 1] = new
        return placed

    def _specimen(self, old: Mapping[str, Any], new: Specimen, name: str) -> dict[str, Any]:
        params = self._params("specimen", old["params"], new.params, new.assumed, name)
        inputs, readings = self.method.inputs("readings"), Columns()
        for table in ("", *self.method.tables):
            before = {key: cells for key, cells in old["readings"].items() if inputs[key].table == table}
            after = {key: _trimmed(cells) for key, cells in new.readings.items() if inputs[key].table == table}
            readings |= self._table(before, {key: cells for key, cells in after.items() if cells}, name, table)
        return {"params": params, "readings": readings}

    def _params(
        self, group: str, old: Mapping[str, Any], new: Mapping[str, Any], assumed: Mapping[str, Any], name: str
    ) -> dict[str, Any]:
        merged = {**assumed, **({} if self.whole else old), **new}
        for key, item in self.method.inputs(group).items():
            if not same(old.get(key), merged.get(key)):
                before = f"{item.as_typed(old[key])} → " if key in old else ""
                self.changes.append(f"{name}{markup.plain(item.title)} {before}{item.as_typed(merged.get(key))}")
            elif key in old:
                merged[key] = old[key]
        return merged

    def _table(self, old: Columns, new: Columns, name: str, table: str) -> Columns:
        """A column that only the journal has stays for as long as the rows beside it are the same rows."""
        if not new and not self.whole:
            return old
        inputs = self.method.inputs("readings")
        known = {key: _understood(inputs[key], cells) for key, cells in old.items()}
        merged = {key: old[key] if key in old and same(known[key], cells) else cells for key, cells in new.items()}
        shared, own = [key for key in new if key in old], [key for key in old if key not in new and known[key]]
        continued = bool(shared) and all(same(known[key], new[key][: len(known[key])]) for key in shared)
        titles = ", ".join(f"«{inputs[key].label}»" for key in own)
        if own and self.whole and merged:
            self.cautions.append(f"{name.capitalize()}столбцы {titles} будут удалены: в файле их больше нет.")
        elif own and not self.whole:
            fate = "оставлены" if continued else "убраны: строки изменились. Прежние значения есть в истории"
            self.cautions.append(f"{name.capitalize()}в файле нет столбцов {titles}, они {fate}.")
            merged |= {key: old[key] for key in own if continued}
        if all(merged[key] is old.get(key) for key in merged) and all(key in merged for key in own):
            return old
        rows, before = (max(map(len, columns.values()), default=0) for columns in (merged, old))
        title = f"«{self.method.tables[table]}»" if table else "отсчёты"
        self.changes.append(f"{name}{title}, строк: {f'{before} → ' if before else ''}{rows}")
        if old and not (continued or self.own or self.whole):
            self.cautions.append(f"{name.capitalize()}будут заменены {title}, внесённые не из этого файла.")
        elif not merged:
            self.cautions.append(f"{name.capitalize()}{title} будут удалены: в файле их больше нет.")
        return merged


def _begins_alike(old: Columns, new: Columns) -> bool:
    return bool(old) and all(same(old.get(key, [])[:5], cells[:5]) for key, cells in new.items())


def _is_loaded(params: Mapping[str, Any]) -> bool:
    return any(key.endswith(("_mpa", "_kn")) and "friction" not in key for key in params)
