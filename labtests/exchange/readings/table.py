"""Any table of readings, or a logger's file, through the mapping of columns."""

from itertools import chain
from pathlib import PurePosixPath
from typing import Any

from projects.keys import fold

from ...gost.journal import MAX_SPECIMENS
from ...gost.method import Method
from ...gost.methods import TESTS
from .. import cells, tables
from ..format import Remark, Upload
from .captions import read_caption, sample_in
from .content import Dialogue, Specimen, Test, spans
from .doubts import ask_about_short_rows, ask_about_surplus
from .grid import Grid, filled, find_grid, is_value, specimen_label
from .headings import SAMPLE, SPECIMEN, Field, columns_of, fields_of, words
from .journal_format import JournalFormat
from .mapping import Bound, bind, is_readable, meanings, show_column, understood
from .rows import Rows
from .sensors import settle_steps
from .values import Values

_OF_STATEMENTS = ("выработ", "скв", "шурф", "игэ", "глубина отбора", "кровля")


class Table(JournalFormat):
    name = "readings"
    title = "Таблица отсчётов или файл регистратора"

    def fit(self, upload: Upload) -> float:
        try:
            grids = _grids(upload)
        except tables.UnreadableError:
            return 0
        texts = [words(heading.text) for grid in grids for heading in grid.headings]
        if not grids or any(word in text for text in texts for word in _OF_STATEMENTS):
            return 0.01 * bool(grids)
        return 0.7 if max(_score(grids[:3], method) for method in TESTS.values()) > 1 else 0.1

    def tests(self, upload: Upload, dialogue: Dialogue) -> list[Test]:
        grids = _grids(upload)
        if not grids:
            raise tables.UnreadableError("В файле нет таблицы отсчётов: строки заголовков с числами под ней.")
        for sheet in tables.sheets_of(upload):
            if all(grid.sheet is not sheet for grid in grids) and any(map(filled, sheet.rows)):
                dialogue.warnings.append(Remark(sheet.where(), "Не прочитан: на нём нет таблицы с числами."))
        method = _method(upload, grids, dialogue)
        if method is None:
            for grid in grids:
                for heading in grid.headings:
                    show_column(dialogue, grid, heading, heading.key).fixed = True
            return []
        dialogue.meanings = meanings(method)
        reader = _Reader(upload, method, dialogue, grids)
        for grid, first in _dealt(grids, method, dialogue):
            reader.read(grid, first)
        for test in reader.tests.values():
            settle_steps(test, dialogue)
        return list(reader.tests.values())


def _grids(upload: Upload) -> list[Grid]:
    if "grids" not in upload.parsed:
        upload.parsed["grids"] = list(filter(None, map(find_grid, tables.sheets_of(upload))))
    grids: list[Grid] = upload.parsed["grids"]
    return grids


def _fields(method: Method, table: str) -> tuple[Field, ...]:
    return columns_of(method.name, table) + fields_of(method.name, "specimen")


def _known(grid: Grid, method: Method, table: str) -> set[str]:
    found = (understood(heading, _fields(method, table)) for heading in grid.headings[:60])
    return {bound.field.name for bound in found if bound and bound.field}


def _tables(grid: Grid, method: Method) -> list[str]:
    """The method's tables that the sheet may be: the one it is named after, or those that know most of its columns."""
    titles = {words(text) for text in _titles(grid)}
    if named := [table for table, title in method.tables.items() if words(title) in titles]:
        return named[:1]
    counts = {table: len(_known(grid, method, table)) for table in ("", *method.tables)}
    best = [table for table, count in counts.items() if count == max(counts.values())]
    return [""] if "" in best else best


def _titles(grid: Grid) -> list[str]:
    return [grid.sheet.name, *(cell for row in grid.sheet.rows[: grid.top] for cell in row if isinstance(cell, str))]


def _score(grids: list[Grid], method: Method) -> int:
    return sum(len(_known(grid, method, _tables(grid, method)[0])) for grid in grids)


def _method(upload: Upload, grids: list[Grid], dialogue: Dialogue) -> Method | None:
    """By the saved mapping, by a title, or by columns that only one method has; otherwise the user must say."""
    mapped = [choice.meaning.partition(":")[0] for choice in dialogue.choices.columns.values()]
    scores = {name: _score(grids[:3], method) for name, method in TESTS.items()}
    best = [name for name, score in scores.items() if score == max(scores.values()) > 1]
    text = words(" ".join([upload.name, *_titles(grids[0])]))
    titled = sorted((name for name in best if words(TESTS[name].title) in text), key=lambda n: -len(TESTS[n].title))
    likely = [name for name in mapped if name in TESTS] or titled or (best if len(best) == 1 else [""])
    options = [(name, TESTS[name].title) for name in sorted(TESTS, key=lambda name: -scores[name])]
    return TESTS.get(dialogue.ask("method", "Метод испытания", options, likely=likely[0]))


def _dealt(grids: list[Grid], method: Method, dialogue: Dialogue) -> list[tuple[Grid, int | None]]:
    """The sheets to read, each with its specimen's place if it has one."""
    numbers = [specimen_label(grid.sheet.name)[0] for grid in grids]
    kinds = [(numbers[at], _tables(grid, method)[0], _is_list(grid, method)) for at, grid in enumerate(grids)]
    if len(set(kinds)) == len(kinds):
        return [(grid, number - 1 if number else None) for grid, number in zip(grids, numbers, strict=True)]
    options = [("specimens", "каждый лист — отдельный образец одной пробы")]
    options += [(f"sheet:{grid.sheet.name}", f"читать только лист «{grid.sheet.name}»") for grid in grids]
    answer = dialogue.ask("sheets", "В книге несколько листов с отсчётами. Как их читать?", options)
    if answer == "specimens":
        return [(grid, kinds[:at].count(kinds[at])) for at, grid in enumerate(grids)]
    return [(next((grid for grid in grids if answer == f"sheet:{grid.sheet.name}"), grids[0]), None)]


def _is_list(grid: Grid, method: Method) -> bool:
    known = _known(grid, method, _tables(grid, method)[0])
    return bool(known) and all(name.startswith("specimen.") for name in known)


class _Reader:
    def __init__(self, upload: Upload, method: Method, dialogue: Dialogue, grids: list[Grid]) -> None:
        self.method, self.dialogue, self.stem = method, dialogue, PurePosixPath(upload.name).stem
        self.values = Values(dialogue, chain.from_iterable(row for grid in grids for row in grid.sheet.rows))
        self.tests: dict[str, Test] = {}

    def read(self, grid: Grid, first: int | None) -> None:
        dialogue, method = self.dialogue, self.method
        likely = _tables(grid, method)
        table = likely[0]
        if len(likely) > 1:
            options = [(key, method.tables[key]) for key in likely]
            table = dialogue.ask(f"table:{grid.sheet.name}", f"Что это за таблица? {grid.where()}", options) or table
        bound = bind(dialogue, grid, method, _fields(method, table))
        if not any(item.field for item in bound):
            dialogue.refuse(grid.where(grid.bottom), "ни один заголовок не узнан: укажите, что значат столбцы")
            return
        ask_about_surplus(dialogue, grid, bound)
        ask_about_short_rows(dialogue, grid, bound)
        above = grid.sheet.rows[: grid.top]
        named = self._sample(grid, above, bound)
        touched: dict[str, Test] = {}

        def test_of(number: str) -> Test:
            key = fold(number or named)
            if key not in touched:
                new = Test(method, grid.where(), number=number or named, names=[self.stem])
                touched[key] = self.tests.setdefault(key, new)
            return touched[key]

        captioned = (specimen_label(text)[0] for text in reversed(_titles(grid)[1:]))
        if first is None and (number := next(filter(None, captioned), None)):
            first = number - 1
        rows = Rows(grid, bound, self.values, test_of, first or 0)
        if first is None and None in rows.sides and SPECIMEN not in rows.service and method.specimen_count > 1:
            options = [(str(number), str(number)) for number in range(1, MAX_SPECIMENS + 1)]
            rows.index = int(dialogue.ask("specimen", "Номер образца в журнале", options, likely="1")) - 1
        if is_readable(bound):
            rows.read()
        for test in touched.values():
            self._captions(grid, test, rows)

    def _sample(self, grid: Grid, above: list[list[Any]], bound: list[Bound]) -> str:
        answers = self.dialogue.choices.answers
        cell = next(filter(None, map(sample_in, above)), "")
        written = self.values.attempt(grid.where, lambda: cells.text(cell)) or ""
        if answers.get("series") or answers.get("sample") or any(item.service == SAMPLE for item in bound):
            return written
        text = "Лабораторный номер пробы. Если пусто, пробу ищут по имени файла"
        return self.dialogue.ask("sample_number", text, required=False, likely=written)

    def _captions(self, grid: Grid, test: Test, rows: Rows) -> None:
        """What stands above the table holds for all its specimens, unless it is written beside «Образец 1»."""
        common, stray = Specimen(), []
        for at, row in enumerate(grid.sheet.rows[: grid.top]):
            if len(found := filled(row)) > 1 and all(map(is_value, found)):
                stray.append(at + 1)
                continue
            number, rest = specimen_label(row[0]) if row and isinstance(row[0], str) else (None, "")
            own = test.specimens.get(number - 1) if number else None
            read_caption(self.values, test, own or common, [rest, *row[1:]] if own else row, grid.where(at))
        if stray:
            message = f"Не прочитаны числа над заголовком таблицы, в строках {spans(stray)}."
            self.dialogue.warnings.append(Remark(grid.where(), message))
        for side, bound in rows.sides.items():
            for part in {part for item in bound for part in item.heading.parts if "=" in part}:
                if (own := test.specimens.get(rows.index if side is None else side)) is not None:
                    read_caption(self.values, test, own, [specimen_label(part)[1]], grid.where(grid.top))
        for index, specimen in test.specimens.items():
            if index in rows.taken:
                specimen.params = common.params | specimen.params
