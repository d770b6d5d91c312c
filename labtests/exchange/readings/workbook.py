"""Reading the template back."""

from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any

from projects.keys import fold

from ...drafts import MAX_TABLE
from ...gost.journal import MAX_SPECIMENS
from ...gost.method import Method
from ...gost.methods import TESTS
from .. import cells, tables
from ..format import Remark, Upload
from . import template
from .content import Dialogue, Test
from .grid import Grid, filled, grid_at
from .headings import SAMPLE, Field, columns_of, fields_of, recognise, service_of, words
from .journal_format import JournalFormat
from .mapping import bind, is_readable, meanings
from .rows import Rows
from .sensors import settle_steps
from .values import Values, settled_unit

_HEAD = {words(label): key for key, label in template.HEAD.items()}


class Workbook(JournalFormat):
    name = "template"
    title = "Шаблон журнала"

    def fit(self, upload: Upload) -> float:
        with suppress(tables.UnreadableError):
            return float(_first_sheet(upload) is not None)
        return 0

    def tests(self, upload: Upload, dialogue: Dialogue) -> list[Test]:
        if (found := _first_sheet(upload)) is None:
            raise tables.UnreadableError("Это не шаблон журнала: нет листа с названием метода и номером пробы.")
        grid, method = found
        sheets = tables.sheets_of(upload)
        reader = _Reader(method, Values(dialogue, chain.from_iterable(row for s in sheets for row in s.rows)))
        dialogue.meanings = meanings(method)
        reader.read_params(grid)
        known = {words(template.sheet_name(method, key)): columns_of(method.name, key) for key in ("", *method.tables)}
        known[words(template.SPECIMENS)] = fields_of(method.name, "specimen")
        for sheet in sheets:
            if words(sheet.name) in known:
                reader.read_table(sheet, known[words(sheet.name)])
            elif words(sheet.name) == words(template.CALIBRATIONS):
                reader.read_calibrations(sheet)
            elif sheet is not grid.sheet and sheet.name != template.LISTS and any(map(filled, sheet.rows)):
                dialogue.warnings.append(Remark(f"лист «{sheet.name}»", "Не прочитан: в шаблоне такого листа нет."))
        if not reader.tests and not dialogue.errors:
            dialogue.refuse(grid.where(), "шаблон не заполнен")
        for test in reader.tests:
            if test.series is None:
                settle_steps(test, dialogue)
        return reader.tests


def _first_sheet(upload: Upload) -> tuple[Grid, Method] | None:
    for sheet in tables.sheets_of(upload):
        names = [words(cells.shown(row[0])[:100]) if row else "" for row in sheet.rows[:20]]
        if words(template.METHOD) in names and words(template.HEAD["number"]) in names:
            at = names.index(words(template.METHOD))
            title = words(cells.shown(sheet.cell(at, 1)))
            if method := next((method for method in TESTS.values() if words(method.title) == title), None):
                return Grid(sheet, at, at), method
    return None


class _Reader:
    def __init__(self, method: Method, values: Values) -> None:
        self.method, self.values, self.dialogue, self.tests = method, values, values.dialogue, list[Test]()

    def read_params(self, grid: Grid) -> None:
        sheet = grid.sheet
        captions = [row for row in grid.body if words(cells.shown(sheet.cell(row, 0))) == "параметр"][:1]
        hinted = any(cells.shown(sheet.cell(row, 1)) == template.HINTS for row in captions)
        for column in range(1 + hinted, max(map(len, sheet.rows))):
            given = [row for row in grid.body if row not in captions and not cells.is_missing(sheet.cell(row, column))]
            if not given:
                continue
            test = Test(self.method, grid.where(column=column))
            for row in given:
                self._param(test, cells.shown(sheet.cell(row, 0)), sheet.cell(row, column), grid.where(row, column))
            if any(fold(test.number) == fold(other.number) for other in self.tests):
                self.dialogue.refuse(test.where, "у каждого испытания в книге должна быть своя проба")
            self.tests.append(test)

    def _param(self, test: Test, name: str, cell: Any, where: str) -> None:
        if key := _HEAD.get(words(name)):
            self.values.attempt(lambda: where, partial(self._head, test, key, cell))
        elif found := recognise(name, fields_of(self.method.name, "params")):
            unit = settled_unit(self.dialogue, fold(name), name, *found, [cell])
            if unit or not found[0].item.unit:
                self.values.put(test.params, found[0], cell, unit, where)
        else:
            self.dialogue.warnings.append(Remark(where, f"«{name[:80]}» не прочитано: такого параметра нет."))

    def _head(self, test: Test, key: str, cell: Any) -> None:
        if key.endswith("_on"):
            test.dates[key] = self.values.day(cell)
        elif key in ("series", "version"):
            setattr(test, key, _whole(cell, 2**31))
        else:
            setattr(test, key, cells.text(cell))

    def test_of(self, number: str) -> Test:
        if not self.tests:
            self.tests.append(Test(self.method, "", number=number))
        if len(self.tests) == 1 and not (number and self.tests[0].number):
            self.tests[0].number = self.tests[0].number or number
            return self.tests[0]
        for test in self.tests:
            if number and fold(test.number) == fold(number):
                return test
        raise ValueError(f"пробы «{number[:60]}» нет на листе «{template.PARAMS}»" if number else "не указана проба")

    def _grid(self, sheet: tables.Sheet) -> Grid | None:
        for at, row in enumerate(sheet.rows[:20]):
            if any(isinstance(cell, str) and service_of(cell[:100]) == SAMPLE for cell in row):
                return grid_at(sheet, at, 1)
        if any(map(filled, sheet.rows)):
            self.dialogue.refuse(f"лист «{sheet.name}»", "нет строки заголовков со столбцом «Проба»")
        return None

    def read_table(self, sheet: tables.Sheet, fields: tuple[Field, ...]) -> None:
        if grid := self._grid(sheet):
            bound = bind(self.dialogue, grid, self.method, fields, f"{fold(sheet.name)}: ")
            if is_readable(bound):
                Rows(grid, bound, self.values, self.test_of).read()

    def read_calibrations(self, sheet: tables.Sheet) -> None:
        grid, lead = self._grid(sheet), ["", "", ""]
        if grid is None:
            return
        if [words(heading.text) for heading in grid.headings[:5]] != list(map(words, template.CALIBRATION_HEAD)):
            self.dialogue.refuse(grid.where(grid.top), f"нужны столбцы: {', '.join(template.CALIBRATION_HEAD)}")
            return
        for row in grid.body:
            found = [sheet.cell(row, heading.index) for heading in grid.headings[:5]]
            if filled(found[:1]) and found[0] != lead[0]:
                lead[1] = ""  # another sample starts from its first specimen
            lead = [new if filled([new]) else old for new, old in zip(found, lead, strict=False)]
            if filled(found[3:]):
                self.values.attempt(partial(grid.where, row), partial(self._point, *lead, *found[3:]))

    def _point(self, sample: Any, specimen: Any, title: Any, x: Any, y: Any) -> None:
        known = {words(name): found for name, found in template.calibrations(self.method).items()}
        if (found := known.get(words(cells.shown(title)))) is None:
            raise ValueError("выберите таблицу из списка")
        test, (group, key, item) = self.test_of(cells.text(sample)), found
        owner = test if group == "params" else test.specimen(_whole(specimen or 1, MAX_SPECIMENS) - 1)
        point = [self.values.number(x, "", ""), self.values.of(y, item, item.unit)]
        points = owner.params.setdefault(key, [])
        if None in point or len(points) == MAX_TABLE:
            raise ValueError(f"нужны два числа, а точек не больше {MAX_TABLE}")
        points.append(point)


def _whole(cell: Any, most: int) -> int:
    number = cells.number(cell)
    if number is None or not number.is_integer() or not 0 < number <= most:
        raise ValueError(f"«{cells.shown(cell)[:40]}»: нужен номер от 1 до {most}")
    return int(number)
