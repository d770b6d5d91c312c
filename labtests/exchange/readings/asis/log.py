"""A Geotek ASIS log as columns. Every line that is not a row of the table is refused."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

from ....gost.numbers import parse_number, plain_numbers
from ... import tables
from ...format import Remark, Upload
from ..content import scaled, spans

HEAD = ("Time", "Action", "Action_Changed")
_WORDS = ("Action", "Action_Changed", "Stage", "Trajectory")
_NUMBERS = (
    *("Time", "Temperature", "VerticalStrain", "ShearStrain", "SampleHeight_mm", "SampleDiameter_mm"),
    *("VerticalDeformation_mm", "TarDeformation_mm", "ShearDeformation_mm", "VolumeDeformation_cm3"),
)
PRESSURES = ("VerticalPress", "ShearPress", "CellPress", "PorePress", "Deviator")
_NUMERIC = {*_NUMBERS, *(f"{name}_{unit}" for name in PRESSURES for unit in ("kPa", "MPa"))}
_SPELLING = {name.lower(): name for name in (*_WORDS, *_NUMERIC)}
_FLAGS = {"": False, "false": False, "ложь": False, "true": True, "истина": True}
_SERVICE = ("", "start", "stop", "unload", "terminatecondition")


@dataclass
class Log:
    name: str  # its folder in an archive
    headings: list[str] = field(default_factory=list)
    places: list[tuple[str, int]] = field(default_factory=list)  # each row's file, if in an archive, and line
    cells: dict[str, list[Any]] = field(default_factory=dict)
    errors: list[Remark] = field(default_factory=list)
    used: dict[str, str] = field(default_factory=dict)  # what each column was taken for

    def __len__(self) -> int:
        return len(self.places)

    def has(self, name: str) -> bool:
        return name in self.cells or f"{name}_kPa" in self.cells or f"{name}_MPa" in self.cells

    def numbers(self, name: str, use: str = "") -> list[float]:
        """A pressure is in MPa, from its kPa column if the log has one."""
        heading = next(key for key in (name, f"{name}_kPa", f"{name}_MPa") if key in self.cells)
        if use:
            self.used[heading] = use
        return scaled(self.cells[heading], 0.001) if heading == f"{name}_kPa" else self.cells[heading]

    @cached_property
    def actions(self) -> list[str]:
        return [action.lower() for action in self.cells["Action"]]

    @cached_property
    def stages(self) -> list[str]:
        name = "Trajectory" if "Trajectory" in self.cells else "Stage"
        return [stage.lower() for stage in self.cells.get(name, [""] * len(self))]

    def is_service(self, row: int) -> bool:
        return self.actions[row] in _SERVICE

    def is_held(self, row: int) -> bool:
        return self.actions[row].startswith(("stabiliz", "wait"))

    def runs(self) -> list[range]:
        """The rows of each action."""
        flags = self.cells["Action_Changed"]
        starts = [row for row in range(1, len(self)) if flags[row - 1] or self.actions[row] != self.actions[row - 1]]
        return [range(*pair) for pair in pairwise([0, *starts, len(self)])]

    def follows_on(self, row: int) -> bool:
        """Whether the row opens an action at the moment when the one before ended."""
        time = self.cells["Time"]
        return bool(row and self.cells["Action_Changed"][row - 1] and time[row] == time[row - 1])

    def repeats(self, row: int) -> bool:
        numeric = (cells for name, cells in self.cells.items() if name in _NUMERIC)
        return self.follows_on(row) and all(cells[row] == cells[row - 1] for cells in numeric)

    def once(self, rows: Sequence[int]) -> list[int]:
        """Without the copy that opens each action."""
        return [row for at, row in enumerate(rows) if not (at and rows[at - 1] == row - 1 and self.repeats(row))]

    def where(self, rows: Iterable[int]) -> str:
        parts = groupby((self.places[row] for row in rows), key=lambda place: place[0])
        return "; ".join(_where(file, [line for _, line in places]) for file, places in parts)


def _where(file: str, lines: list[int]) -> str:
    text = f"{'Строки' if len(lines) > 1 else 'Строка'} {spans(lines)}"
    return f"{file}, {text.lower()}" if file else text


def rows_of(upload: Upload) -> list[list[Any]]:
    """Split at tabs, as the instrument writes it, or else as a spreadsheet has saved it."""
    if not upload.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        text = tables.text_of(upload.data).rstrip("\x1a")
        if "action\taction_changed" in text[:5000].lower():
            return [line.split("\t") for line in text.replace("\r\n", "\n").replace("\r", "\n").split("\n")]
    return tables.sheets_of(upload)[0].rows


def _headings(cells: list[Any]) -> list[str]:
    names = [str(cell).strip().strip('"\ufeff') for cell in cells]
    while names and not names[-1]:
        names.pop()
    return [_SPELLING.get(name.lower(), name) for name in names]


def head_of(rows: list[list[Any]], names: Iterable[str] = HEAD) -> int | None:
    return next((at for at, cells in enumerate(rows[:30]) if set(names) <= set(_headings(cells))), None)


def read_log(name: str, parts: Sequence[tuple[str, list[list[Any]]]]) -> Log:
    """`parts` are the files of one log in order, each with its name."""
    log, kept = Log(name), list[list[Any]]()
    for file, rows in parts:
        head = head_of(rows)
        headings = log.headings if head is None else _headings(rows[head])
        if not headings or log.headings not in ([], headings):
            message = "Столбцы не те, что в первой части лога." if headings else "Нет заголовка Time, Action."
            log.errors.append(Remark(_where(file, [(head or 0) + 1]), message))
            continue
        if twice := [heading for heading in headings if heading and headings.count(heading) > 1]:
            log.errors.append(Remark(_where(file, [(head or 0) + 1]), f"Столбец {twice[0]} повторяется."))
        log.headings = headings
        kept += _whole_rows(log, file, rows, 0 if head is None else head + 1)
    for index, heading in enumerate(log.headings):
        cells = [cells[index] for cells in kept]
        if heading in _NUMERIC:
            _read_numbers(log, heading, cells)
        else:
            log.cells[heading] = [str(cell).strip() for cell in cells]
    _read_flags(log)
    if not log.errors and not kept:
        log.errors.append(Remark(name, "В логе нет ни одной строки отсчётов."))
    return log


def _whole_rows(log: Log, file: str, rows: list[list[Any]], start: int) -> Iterator[list[Any]]:
    width = len(log.headings)
    for line, cells in enumerate(rows[start:], start + 1):
        if not any(str(cell).strip() for cell in cells) or (cells[0] == rows[start - 1][0] and head_of([cells]) == 0):
            continue
        if len(cells) == width - 1 and log.headings[-1] in _WORDS and line < len(rows):
            cells = [*cells, ""]  # a blank last cell, whose tab an editor has trimmed
        if len(cells) >= width and not any(str(cell).strip() for cell in cells[width:]):
            log.places.append((file, line))
            yield cells
            continue
        spaced = len(cells) < width and any(" " in str(cell).strip() for cell in cells[: width - 1])
        cause = "вместо табуляции стоят пробелы, лог правили вручную" if spaced else "строка оборвана или изменена"
        count = len(cells) - (cells[-1] == "")
        log.errors.append(Remark(_where(file, [line]), f"Значений {count}, а столбцов {width}: {cause}."))


def _read_numbers(log: Log, heading: str, cells: list[Any]) -> None:
    """A column that is blank throughout is as good as absent."""
    if heading != "Time" and all(cell == "" for cell in cells):
        return
    numbers = plain_numbers(cells)
    if numbers is None or None in numbers:
        numbers = [_number(log, heading, row, cell) for row, cell in enumerate(cells)]
    log.cells[heading] = numbers


def _number(log: Log, heading: str, row: int, cell: Any) -> float | None:
    try:
        if (number := parse_number(cell)) is not None:
            return number
        cause = "значения нет"
    except ValueError as error:
        cause = str(error)
    log.errors.append(Remark(f"{log.where([row])}, столбец {heading}", f"{cause[0].upper()}{cause[1:]}."))
    return None


def _read_flags(log: Log) -> None:
    flags = log.cells.get("Action_Changed", [])
    for row, flag in enumerate(flags):
        if flag.lower() not in _FLAGS:
            message = f"«{flag[:40]}» вместо True или пустого значения: лог правили вручную."
            log.errors.append(Remark(f"{log.where([row])}, столбец Action_Changed", message))
        flags[row] = _FLAGS.get(flag.lower(), False)


def sizes_of(rows: list[list[Any]]) -> dict[str, Any]:
    """The specimen's size in a General log, as written in its last row. Raises UnreadableError."""
    head = head_of(rows, ["SampleHeight_mm"])
    filled = [cells for cells in rows[(head or 0) + 1 :] if any(str(cell).strip() for cell in cells)]
    if head is None or not filled:
        return {}
    headings, cells = _headings(rows[head]), filled[-1]
    count = len(_headings(cells))  # up to the last that is filled
    if count > len(headings) or (len(cells) < len(headings) and headings[0] != "SampleHeight_mm"):
        raise tables.UnreadableError(f"Значений {count}, а столбцов {len(headings)}: размеры могли сдвинуться.")
    return dict(zip(headings, cells, strict=False))
