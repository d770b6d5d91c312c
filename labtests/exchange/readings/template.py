"""A workbook for a method's journal, blank or filled, laid out from the method's declaration."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Any

from xlsxwriter.utility import xl_range_abs

from ... import markup
from ...gost.fields import Input
from ...gost.method import Method
from ...gost.numbers import is_blank, parse_number
from ...models import Series
from ...spreadsheets import Book, Cell, Sheet, lines_of
from .headings import Field, columns_of, fields_of
from .values import FLAGS

PARAMS, SPECIMENS, READINGS, CALIBRATIONS, LISTS = "Параметры", "Образцы", "Отсчёты", "Тарировки", "Списки"
METHOD, HINTS = "Метод испытания", "Подсказка"
HEAD = {
    "number": "Лабораторный номер пробы",
    "borehole": "Выработка",
    "depth": "Глубина пробы, м",
    "started_on": "Начало испытания",
    "finished_on": "Окончание испытания",
    "series": "Номер журнала",
    "version": "Версия журнала",
}
CALIBRATION_HEAD = ("Проба", "Образец", "Таблица", "Первое число", "Второе число")
BLANK_TESTS, BLANK_ROWS, LISTED_ROWS = 4, 40, 5000
_HEAD_HINTS = {
    "number": "Каждой пробе — свой столбец; столбцы можно добавлять",
    "borehole": "Только если пробы ещё нет на объекте",
    "depth": "Только если пробы ещё нет на объекте",
    "started_on": "ДД.ММ.ГГГГ",
    "series": "Не меняйте: по нему файл находит свой журнал",
}
_CARRIED = "Пробу и образец достаточно указать в первой их строке. Если проба одна, её можно не указывать."


def sheet_name(method: Method, table: str) -> str:
    return (method.tables[table].replace(":", ",") if table else READINGS)[:31].strip()


def calibrations(method: Method) -> dict[str, tuple[str, str, Input]]:
    """By the title that the sheet shows: the group, the key and the declaration."""
    return {
        markup.plain(f"{item.label}: {' → '.join(item.headings or ())}"): (group, key, item)
        for group in ("params", "specimen")
        for key, item in method.inputs(group).items()
        if item.kind == "table"
    }


def _cell(item: Input, value: Any, bound: int | None = None) -> Cell:
    """A number stays a number, and a draft's mistake stays as it was typed."""
    if bound is not None and isinstance(value, list):
        value = value[bound]
    if is_blank(value):
        return Cell(step="@" if item.kind in ("text", "picks") else "")
    with suppress(ValueError):
        if item.kind in ("number", "range", "table"):
            return Cell(parse_number(value))
        if item.kind == "choice":
            return Cell(markup.plain(item.as_typed(item.read(value))))
    if isinstance(value, dict):
        return Cell("; ".join(f"{key} = {str(at).replace('.', ',')}" for key, at in value.items() if not is_blank(at)))
    return Cell(item.as_typed(value))


class Template:
    def __init__(self, method: Method, series: Series | None = None) -> None:
        self.method, self.series, self.book = method, series, Book()
        self.journal = series.journal() if series else {"params": {}, "specimens": []}
        self.sample = series.sample.number if series else ""
        self._lists: list[Sequence[str]] = []

    def write(self) -> bytes:
        method = self.method
        self._params()
        if fields := fields_of(method.name, "specimen"):
            specimens = self.journal["specimens"] or [{"params": {}}] * method.specimen_count
            rows = [
                (index, [_cell(field.item, specimen["params"].get(field.key), field.bound) for field in fields])
                for index, specimen in enumerate(specimens)
            ]
            self._table(SPECIMENS, fields, rows)
        for table in ("", *method.tables):
            if any(field.item.kind != "text" for field in columns_of(method.name, table)):
                self._table(sheet_name(method, table), columns_of(method.name, table), list(self._readings(table)))
        if calibrations(method):
            self._calibrations()
        if self._lists:
            sheet = self.book.sheet(LISTS, [44] * len(self._lists))
            for row in zip_longest(*self._lists):
                sheet.add(Cell(text, style="text") for text in row)
        return self.book.finish()

    def _offer(self, sheet: Sheet, area: tuple[int, int, int, int], labels: Sequence[str]) -> None:
        """A drop-down. Its words lie on a sheet, since a list in the cell holds neither commas nor long texts."""
        if labels:
            self._lists += [] if labels in self._lists else [labels]
            column = self._lists.index(labels)
            source = f"='{LISTS}'!{xl_range_abs(0, column, len(labels) - 1, column)}"
            sheet.page.data_validation(*area, {"validate": "list", "source": source})

    def _params(self) -> None:
        method, series = self.method, self.series
        width = 1 if series else BLANK_TESTS
        sheet = self.book.sheet(PARAMS, [48, 44, *[30] * width], method.title)
        sheet.add([Cell(METHOD, style="title"), Cell(method.title, style="title", across=2)], 22)
        tests = [Cell(f"Испытание {number + 1}", style="head") for number in range(width)]
        sheet.add([Cell("Параметр", style="head"), Cell(HINTS, style="head"), *tests])
        own = self._head(series) if series else {}
        for key, label in HEAD.items():
            if series or key not in ("series", "version"):
                self._line(sheet, label, _HEAD_HINTS.get(key, ""), [Cell(own.get(key), "@")] * width, "band")
            if key == "number":
                sheet.freeze(2, 1)
        for field in fields_of(method.name, "params"):
            item, default = field.item, method.params.model_fields[field.key].default
            self._offer(sheet, (sheet.row, 2, sheet.row, 500), _labels(item))
            blank = "из пробы" if item.inherit else _cell(item, default and _listed(default), field.bound).value
            hint = item.hint or (
                f"Если пусто — {item.as_typed(blank) if isinstance(blank, float) else blank}" * bool(blank)
            )
            self._line(
                sheet, field.title, hint, [_cell(item, self.journal["params"].get(field.key), field.bound)] * width
            )

    def _head(self, series: Series) -> Mapping[str, str]:
        days = {name: f"{day:%d.%m.%Y}" for name in ("started_on", "finished_on") if (day := getattr(series, name))}
        # No borehole or depth: with them, a slip in the number would make a new sample.
        return days | {"number": self.sample, "series": str(series.pk), "version": str(series.version)}

    def _line(self, sheet: Sheet, title: str, hint: str, values: list[Cell], style: str = "text") -> None:
        lines = max(lines_of(title, 46), lines_of(hint, 46), lines_of(str(values[0].value or ""), 30))
        labels = [Cell(title, style=style, marked_up=True), Cell(hint, style="group", marked_up=True)]
        sheet.add([*labels, *values], 3 + 12.5 * lines)

    def _readings(self, table: str) -> Iterator[tuple[int, list[Cell]]]:
        fields = columns_of(self.method.name, table)
        for index, specimen in enumerate(self.journal["specimens"]):
            for row in zip_longest(*(specimen["readings"].get(field.key, []) for field in fields)):
                yield index, [_cell(field.item, value) for field, value in zip(fields, row, strict=True)]

    def _table(self, name: str, fields: Sequence[Field], rows: list[tuple[int, list[Cell]]]) -> None:
        lead = ["Проба"] if self.method.single else ["Проба", "Образец"]
        titles = [*lead, *(field.title for field in fields)]
        sheet = self._sheet(name, titles, [14] * len(lead) + [14 if f.item.kind == "number" else 22 for f in fields])
        for column, field in enumerate(fields, start=len(lead)):
            self._offer(sheet, (2, column, len(rows) + LISTED_ROWS, column), _labels(field.item))
        for index, values in rows:
            sheet.add([*[Cell(self.sample, "@"), Cell(index + 1)][: len(lead)], *values])
        for _ in range(BLANK_ROWS - len(rows)):
            sheet.add([*[Cell(step="@"), Cell()][: len(lead)], *(_cell(field.item, None) for field in fields)])

    def _sheet(self, name: str, titles: Sequence[str], widths: Sequence[float], note: str = _CARRIED) -> Sheet:
        sheet = self.book.sheet(name, widths, self.method.title)
        sheet.add([Cell(f"{self.method.title}. {note}", style="note", across=min(len(titles), 8))], 40)
        lines = max(lines_of(title, 0.8 * width) for title, width in zip(titles, widths, strict=True))
        sheet.add((Cell(title, style="head", marked_up=True) for title in titles), 12.5 * lines + 6)
        sheet.freeze(1)
        return sheet

    def _calibrations(self) -> None:
        known = calibrations(self.method)
        note = "По строке на точку; единицы — в названии таблицы. Пробу, образец и таблицу достаточно указать раз."
        sheet = self._sheet(CALIBRATIONS, CALIBRATION_HEAD, [14, 10, 80, 14, 14], note)
        self._offer(sheet, (2, 2, LISTED_ROWS, 2), list(known))
        for title, (group, key, item) in known.items():
            owners = [(None, self.journal)] if group == "params" else enumerate(self.journal["specimens"], start=1)
            for number, owner in owners:
                for row in owner["params"].get(key) or []:
                    point = [_cell(item, value) for value in [*row, None, None][:2]]
                    sheet.add([Cell(self.sample, "@"), Cell(number), Cell(title, style="text"), *point])
        while sheet.row < BLANK_ROWS:
            sheet.add([Cell(step="@"), *[Cell()] * 4])


def _labels(item: Input) -> list[str]:
    return list(FLAGS) if item.kind == "flag" else list(map(markup.plain, (item.choices or {}).values()))


def _listed(default: Any) -> Any:
    return list(default) if isinstance(default, tuple) else default
