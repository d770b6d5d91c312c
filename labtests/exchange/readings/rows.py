"""The rows of a table dealt out to samples and specimens, whether these are stacked or side by side."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from projects.keys import fold

from ...gost.journal import MAX_SPECIMENS
from .. import cells, units
from ..format import Remark
from . import clock
from .captions import read_caption, sample_in
from .content import Specimen, Test, spans
from .doubts import rows_to_skip
from .grid import Grid, filled, is_total, is_value, names_specimen, specimen_label
from .headings import DATE, SAMPLE, SPECIMEN
from .mapping import Bound
from .sensors import KEY as PRESSURE
from .sides import sides_of
from .steps import DRIFT_MPA
from .values import Values, is_gap

_BLOCKS = [("specimens", "начинается следующий образец"), ("same", "продолжается тот же образец")]


class Rows:
    """`test_of` gives the test of a sample's number, which is blank until a row names one."""

    def __init__(
        self, grid: Grid, bound: list[Bound], values: Values, test_of: Callable[[str], Test], first: int = 0
    ) -> None:
        self.grid, self.values, self.dialogue, self.test_of = grid, values, values.dialogue, test_of
        self.service = {item.service: item.heading.index for item in bound if item.service}
        self.sides, self.shared = sides_of(self.dialogue, grid, bound)
        self.is_list = all(item.field is None or item.field.group == "specimen" for item in bound)
        self._worded = {b.heading.index for b in bound if not b.field or b.field.item.kind not in ("number", "range")}
        self.sample, self.index, self._first, self._started = "", first, first, False
        self.taken: set[int] = set()  # the places of the specimens that it has filled
        self._zeroed: list[int] = []
        self._begun: set[tuple[int, str]] = set()
        self._labels: dict[str, list[str]] = {}
        self._clocks: dict[tuple[int, int], tuple[Test, clock.Clock]] = {}

    def read(self) -> None:
        grid = self.grid
        columns = {item.heading.index for side in self.sides.values() for item in side}
        rows = [row for row in grid.body if not all(map(is_gap, grid.sheet.rows[row]))]
        valued = dict.fromkeys(row for row in rows if self._has_values(row, columns))
        last = max(valued, default=-1)
        skipped = {
            row
            for above, row in pairwise([grid.bottom, *rows])
            if self._is_total(row)
            or self._is_footer(row, last)
            or ((row == last or above not in valued) and grid.is_numbering(row))
        }
        skipped.update(rows_to_skip(self.dialogue, grid, [row for row in valued if row not in skipped], self.sides))
        read = columns | set(self.service.values())
        for row in rows:
            if row in skipped or self._names_sample(row) or (row not in valued and self._is_caption(row)):
                continue
            if row in valued or not all(is_gap(grid.sheet.cell(row, column)) for column in read):
                self._row(row)
            else:
                skipped.add(row)
        if skipped:
            message = "Не прочитаны итоги, подписи или номера столбцов в строках"
            self.dialogue.warnings.append(
                Remark(grid.where(), f"{message} {spans(sorted(row + 1 for row in skipped))}.")
            )
        if self._zeroed:
            message = "Давление чуть ниже нуля принято за шум датчика и записано как 0 в строках"
            self.dialogue.warnings.append(Remark(grid.where(), f"{message} {spans(sorted(set(self._zeroed)))}."))
        for test, watch in self._clocks.values():
            if watch.days:
                test.dates["started_on"] = min(watch.days[0], test.dates.get("started_on", watch.days[0]))
                test.dates["finished_on"] = max(watch.days[1], test.dates.get("finished_on", watch.days[1]))
            if watch.nights:
                message = f"Во времени суток нет даты: принято, что полночь наступала {watch.nights} раз."
                self.dialogue.warnings.append(Remark(grid.where(), message))

    def _is_total(self, row: int) -> bool:
        """«Средний» may also begin a sample's number or a choice."""
        first = next(at for at, cell in enumerate(self.grid.sheet.rows[row]) if cell != "")
        return is_total(self.grid.sheet.cell(row, first), exactly=first in self._worded)

    def _is_footer(self, row: int, last: int) -> bool:
        """After the last number: a signature, unless it is a row whose only values are words."""
        sheet, labels = self.grid.sheet, set(self.service.values())
        return (
            row > last
            and all(cell == "" or at not in self._worded - labels for at, cell in enumerate(sheet.rows[row]))
            and not (self.is_list and any(sheet.cell(row, at) != "" for at in labels))
        )

    def _has_values(self, row: int, columns: set[int]) -> bool:
        return any(is_value(self.grid.sheet.cell(row, column)) for column in columns)

    def _names_sample(self, row: int) -> bool:
        """«Проба П-2» between the rows. Its own parameters would be among those of the first, so it is refused."""
        found = filled(self.grid.sheet.rows[row])
        if SAMPLE in self.service or not str(found[0]).lstrip()[:1].isalpha() or not (number := sample_in(found)):
            return False
        test = self.values.attempt(partial(self.grid.where, row), partial(self.test_of, self.sample))
        if test and fold(cells.shown(number)) != fold(test.number):
            cause = "начинается другая проба: добавьте столбец «Проба» или разделите файл"
            self.dialogue.refuse(self.grid.where(row), cause)
        return all(cell == number for cell in found if is_value(cell))

    def _is_caption(self, row: int) -> bool:
        """«Образец 2» or the headings again, between the rows."""
        found = filled(self.grid.sheet.rows[row])
        number, rest = specimen_label(str(found[0]))
        if self.grid.is_heading(row):
            if self._started and SPECIMEN not in self.service and None in self.sides:
                text = f"Заголовок таблицы повторяется ({self.grid.where(row)}). Что это значит?"
                if self.dialogue.ask("blocks", text, _BLOCKS) == "specimens":
                    self.index, self._started = self.index + 1, False
            return True
        if len(found) > 1 and SPECIMEN in self.service:
            return False
        if number is None:
            if unclear := SPECIMEN not in self.service and names_specimen(rest):
                self.dialogue.refuse(self.grid.where(row), "образцы нужно нумеровать по порядку: «Образец 2»")
            return unclear
        self.index, self._started = number - 1, False
        if placed := self._specimen(row, self.index):
            read_caption(self.values, *placed, [rest, *found[1:]], self.grid.where(row))
        return True

    def _label(self, row: int, service: str) -> str:
        if (column := self.service.get(service)) is None:
            return ""
        read = partial(cells.text, self.grid.sheet.cell(row, column))
        return self.values.attempt(partial(self.grid.where, row, column), read) or ""

    def _row(self, row: int) -> None:
        if (sample := self._label(row, SAMPLE)) and sample != self.sample:
            self.sample, self.index, self._started = sample, self._first, False
        if label := self._label(row, SPECIMEN):
            self.index = self._numbered(label)
        elif self.is_list and self._started and SPECIMEN not in self.service:
            self.index += 1
        self._started = True
        for side, bound in self.sides.items():
            found = [(item, self.grid.sheet.cell(row, item.heading.index)) for item in bound]
            if all(item.heading.index in self.shared or is_gap(cell) for item, cell in found):
                continue
            if placed := self._specimen(row, self.index if side is None else side):
                self._take(row, *placed, found)

    def _numbered(self, label: str) -> int:
        """A small number is the specimen's place. Other names take places in the order in which they come."""
        match = re.fullmatch(r"(?:№ ?)?(\d{1,6})", label)
        number = int(match[1]) if match else specimen_label(label)[0]
        seen = self._labels.setdefault(self.sample, [])
        if number and number <= MAX_SPECIMENS and not any(seen):
            seen[:] = [""] * max(len(seen), number)
            return number - 1
        if label not in seen:
            seen.append(label)
        return seen.index(label)

    def _specimen(self, row: int, index: int) -> tuple[Test, Specimen] | None:
        try:
            test = self.test_of(self.sample)
            most = 1 if test.method.single else MAX_SPECIMENS
            if not 0 <= index < most:
                raise ValueError(f"номер образца должен быть от 1 до {most}")
        except ValueError as error:
            self.dialogue.refuse(self.grid.where(row), error)
            return None
        self.taken.add(index)
        return test, test.specimen(index)

    def _take(self, row: int, test: Test, specimen: Specimen, found: list[tuple[Bound, Any]]) -> None:
        tables = {item.field.item.table for item, cell in found if item.field and cell != ""}
        for item, cell in found:
            assert item.field
            if item.field.group == "readings" and (id(specimen), item.field.item.table) not in self._begun:
                self._begin(row, test, specimen, item.field.item.table)
            if item.field.group == "specimen":
                self.values.put(specimen.params, item.field, cell, item.unit, self.grid.where(row, item.heading.index))
            elif item.field.item.table in tables:
                try:
                    value = self._value(row, test, specimen, item, cell)
                except ValueError as error:
                    value = None
                    self.dialogue.refuse(self.grid.where(row, item.heading.index), error)
                specimen.readings.setdefault(item.field.key, []).append(value)

    def _begin(self, row: int, test: Test, specimen: Specimen, table: str) -> None:
        self._begun.add((id(specimen), table))
        if any(test.method.inputs("readings")[key].table == table for key in specimen.readings):
            self.dialogue.refuse(self.grid.where(row), "эта таблица образца уже прочитана с другого листа")

    def _value(self, row: int, test: Test, specimen: Specimen, item: Bound, cell: object) -> Any:
        assert item.field
        signed = item.field.key == PRESSURE and str(cell).startswith(("-", "−", "–"))
        if signed and -DRIFT_MPA <= (self.values.number(cell, item.unit, "МПа") or 0) < 0:
            self._zeroed.append(row + 1)
            return 0
        if not item.field.is_time or item.unit not in clock.UNITS:
            return self.values.of(cell, item.field.item, item.unit)
        key = id(specimen), item.heading.index
        if key not in self._clocks:
            self._clocks[key] = test, clock.Clock(self.values, item.unit)
        day = self.grid.sheet.cell(row, self.service[DATE]) if DATE in self.service else None
        seconds = self._clocks[key][1].seconds(cell, day)
        return None if seconds is None else units.convert(seconds, "с", item.field.item.unit)
