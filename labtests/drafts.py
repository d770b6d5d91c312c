"""The shape of a journal that can be stored. A cell may hold anything: a draft with mistakes is saved too."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError

from .gost.fields import Input
from .gost.journal import MAX_SPECIMENS, is_empty
from .gost.method import Method

MAX_ROWS = 200_000
MAX_CELL = 200
MAX_TABLE = 500


def tidy_journal(method: Method, journal: Any) -> dict[str, Any]:
    """The journal without its blank inputs and trailing blank cells. Refuses what no editor could show."""
    _fields(journal, "journal", {"method", "params", "specimens"})
    if journal.get("method", method.name) != method.name:
        raise ValidationError(f"method: это журнал метода {method.name}.")
    specimens = journal.get("specimens", [])
    most = 1 if method.single else MAX_SPECIMENS
    if not isinstance(specimens, list) or len(specimens) > most:
        raise ValidationError(f"specimens: нужен список, в нём не более {most} образцов.")
    return {
        "method": method.name,
        "params": _params(method, "params", journal.get("params", {}), "params"),
        "specimens": [_specimen(method, item, f"specimens.{index}") for index, item in enumerate(specimens)],
    }


def _specimen(method: Method, specimen: Any, where: str) -> dict[str, Any]:
    _fields(specimen, where, {"params", "readings"})
    readings = specimen.get("readings", {})
    _fields(readings, f"{where}.readings", set(method.inputs("readings")))
    columns = {}
    for key, cells in readings.items():
        if not isinstance(cells, list) or len(cells) > MAX_ROWS:
            raise ValidationError(
                f"{method.place(f'{where}.readings.{key}')}: нужен список не длиннее {MAX_ROWS} строк."
            )
        for row, cell in enumerate(cells):
            if not _is_cell(cell):
                raise _not_a_cell(method, f"{where}.readings.{key}.{row}")
        length = next((row for row in range(len(cells), 0, -1) if cells[row - 1] not in (None, "")), 0)
        if length:
            columns[key] = cells[:length]
    return {"params": _params(method, "specimen", specimen.get("params", {}), f"{where}.params"), "readings": columns}


def _params(method: Method, group: str, params: Any, where: str) -> dict[str, Any]:
    inputs = method.inputs(group)
    _fields(params, where, set(inputs))
    for key, value in params.items():
        if not _is_storable_as(inputs[key].kind, value):
            raise _not_a_cell(method, f"{where}.{key}")
    return {key: _by_key(inputs[key], value) for key, value in params.items() if not is_empty(value)}


def _by_key(item: Input, value: object) -> object:
    """A calculation also reads a choice from its first letters. Lists, states and `only` know it by its key alone."""
    if item.kind == "choice":
        with suppress(ValueError):
            return item.read(value)
    return value


def _fields(value: Any, where: str, known: set[str]) -> None:
    if not isinstance(value, dict):
        raise ValidationError(f"{where}: нужен объект с полями.")
    if unknown := set(value) - known:
        raise ValidationError(f"{where}: неизвестное поле {min(unknown)!r}.")


def _is_storable_as(kind: str, value: object) -> bool:
    if kind == "picks" and isinstance(value, dict):
        return len(value) <= MAX_TABLE and all(map(_is_cell, [*value, *value.values()]))
    if kind == "table" and isinstance(value, list):
        return len(value) <= MAX_TABLE and all(
            isinstance(row, list) and len(row) < 10 and all(map(_is_cell, row)) for row in value
        )
    if kind == "range" and isinstance(value, list):
        return len(value) == 2 and all(map(_is_cell, value))
    return _is_cell(value) and (kind not in ("picks", "table") or is_empty(value))


def _is_cell(value: object) -> bool:
    if isinstance(value, str):
        # PostgreSQL's JSON holds neither a NUL nor half of a surrogate pair.
        return len(value) <= MAX_CELL and (value.isprintable() or all(map(_is_storable, value)))
    return value is None or (isinstance(value, int | float) and abs(value) < 1e300)


def _is_storable(char: str) -> bool:
    return char != "\0" and not "\ud800" <= char <= "\udfff"


def _not_a_cell(method: Method, where: str) -> ValidationError:
    return ValidationError(f"{method.place(where)}: нужно число или текст не длиннее {MAX_CELL} знаков.")
