"""A laboratory's statement as samples with their measured properties. Nothing here touches the database."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any

from projects.intake import COLUMNS, REQUIRED
from projects.keys import fold, tidy

from ..gost.catalogue import CATALOGUE, STATES
from ..gost.numbers import is_blank, parse_number
from .layout import OF_SAMPLE, Column, Layout, find_layout, is_numbering
from .tables import Sheet, UnreadableError, column_letters, read_sheets

MEASURED = ("w_pct", "w_l_pct", "w_p_pct", "rho_g_cm3", "rho_s_g_cm3", "i_r_pct")
_FACTORS: dict[str, dict[str, float]] = {
    "%": {"": 1, "%": 1, "д.е.": 100},
    "г/см³": {"": 1, "г/см³": 1, "кг/м³": 0.001},
    "": {"": 1, "д.е.": 1, "%": 0.01},
}
_SUMMARY_ROW = re.compile(r"(итог|всего|средн|сумма|норматив|расчетн|минимал|максимал|количество|коэф)")
_EXCEL_DATE = re.compile(
    r"(\d\d?[.-](янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек))|((янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)[.-]\d\d)"
)


@dataclass(frozen=True)
class Remark:
    where: str
    message: str


@dataclass
class Entry:
    """One row. `measured` and `reported`, the laboratory's own derived values, are by state and then by code."""

    table: "Table"
    row: int
    cells: dict[str, str] = field(default_factory=dict)
    measured: dict[str, dict[str, float]] = field(default_factory=dict)
    reported: dict[str, dict[str, float]] = field(default_factory=dict)
    fractions: dict[str, dict[float, float | None]] = field(default_factory=dict)  # by state and lower size

    def grading(self, state: str) -> dict[str, list[float]] | None:
        """Blanks among the fractions are zeros. Blanks after the last one mean that the finest was not divided."""
        rows = sorted(self.fractions.get(state, {}).items(), reverse=True)
        while rows and rows[-1][1] is None:
            rows.pop()
        if not rows:
            return None
        return {
            "fractions_size_mm": [*(size for size, _ in rows[:-1]), 0.0],
            "fractions_pct": [share or 0.0 for _, share in rows],
        }

    def where(self, name: str = "", state: str = "natural") -> str:
        columns = (column for column in self.table.layout.columns if (column.field, column.state) == (name, state))
        return self.table.where(self.row, next(columns, None))


@dataclass
class Statement:
    entries: list[Entry] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)


def read_statement(data: bytes) -> Statement:
    statement = Statement()
    try:
        sheets = read_sheets(data, fits=lambda sheet: find_layout(sheet) is not None)
    except UnreadableError as error:
        return Statement(errors=[Remark("файл", str(error))])
    tables = []
    for sheet in sheets:
        if layout := find_layout(sheet):
            tables.append(Table(sheet, layout, statement))
        elif sheet.rows:
            statement.warnings.append(Remark(f"лист «{sheet.name}»", "Заголовок ведомости не найден; лист пропущен."))
    for table in tables:
        table.read()
    if not tables:
        message = "Не найден заголовок ведомости: нужны столбцы «Лабораторный номер», «Выработка» и «Глубина»."
        statement.errors.append(Remark("файл", message))
    elif not statement.entries and not statement.errors:
        statement.errors.append(Remark("файл", "Под заголовком нет ни одной пробы."))
    return statement


class Table:
    def __init__(self, sheet: Sheet, layout: Layout, statement: Statement) -> None:
        self.sheet, self.layout, self.statement = sheet, layout, statement
        self.known = [column for column in layout.columns if column.field]
        # A borehole or an element is often written once, in a cell merged down its rows.
        self.merged_from = {
            (row, left): top
            for (top, left), (bottom, _) in sheet.merged
            for row in range(top + 1, bottom + 1)
            if top >= layout.first_row and row < len(sheet.rows)
        }

    def where(self, row: int | None = None, column: Column | None = None) -> str:
        parts = [f"лист «{self.sheet.name}»"] if self.sheet.name else []
        if row is not None:
            parts.append(f"строка {row + 1}")
        if column is not None:
            parts.append(f"столбец {column_letters(column.index)} «{column.title}»")
        return ", ".join(parts) or "файл"

    def read(self) -> None:
        if errors := list(self._header_errors()):
            self.statement.errors += errors
            return
        rows = [row for row in range(self.layout.first_row, len(self.sheet.rows)) if self._is_sample(row)]
        self.statement.entries += [self._entry(row) for row in rows]
        self._check_fractions(rows)
        filled = [c for c in self.layout.columns if any(not is_blank(self.sheet.cell(row, c.index)) for row in rows)]
        if unread := [f"{column_letters(column.index)} «{column.title}»" for column in filled if not column.field]:
            self.statement.warnings.append(Remark(self.where(), f"Не прочитаны столбцы: {'; '.join(unread)}."))

    def _header_errors(self) -> Iterator[Remark]:
        for name in REQUIRED:
            if not self.layout.column(name):
                yield Remark(self.where(self.layout.header_row), f"В заголовке нет столбца «{COLUMNS[name]}».")
        first: dict[tuple[str | None, str], Column] = {}
        for column in self.known:
            twin = first.setdefault((column.field, column.state), column)
            where = self.where(column=column)
            if twin is not column and column.field in (*OF_SAMPLE, *MEASURED):
                message = (
                    f"Означает то же, что столбец {column_letters(twin.index)} ({STATES[column.state]}). Оставьте один."
                )
                yield Remark(where, message)
            if column.field in MEASURED and column.unit not in _FACTORS[CATALOGUE[column.field].unit]:
                yield Remark(where, f"Единица «{column.unit}» не подходит: нужны {CATALOGUE[column.field].unit}.")
            if column.field in ("depth", "depth_to") and column.unit not in ("", "м"):
                yield Remark(where, "Глубина должна быть в метрах.")

    def _is_sample(self, row: int) -> bool:
        cells = self.sheet.rows[row]
        texts = [tidy(str(cell)) for cell in cells if not is_blank(cell)]
        # A short run of numbers could be a sample, so it is passed over with a warning.
        numbering = is_numbering(cells)
        header = self.sheet.rows[self.layout.header_row : self.layout.first_row]
        if not texts or (numbering and len(texts) > 8) or cells in header:
            return False
        has_depth = any(
            char.isdigit() for column in self.known if column.field == "depth" for char in str(self._cell(row, column))
        )
        has_values = any(re.match(r"\s*\d", str(self._cell(row, c))) for c in self.known if c.field in MEASURED)
        is_summary = bool(_SUMMARY_ROW.match(fold(texts[0]))) or texts[0].lower().startswith("total")
        if is_summary or numbering or not (has_depth or has_values):
            self.statement.warnings.append(
                Remark(self.where(row), f"Пропущена как не относящаяся к пробе: «{texts[0][:60]}».")
            )
            return False
        return self._fits_header(row)

    def _fits_header(self, row: int) -> bool:
        """In a text file, a row of another length has lost or gained a separator, and its cells may have shifted."""
        length, width = len(self.sheet.rows[row]), len(self.layout.columns)
        spilled = not all(map(is_blank, self.sheet.rows[row][width:]))
        if length < width or spilled or length > width + 1:
            message = (
                f"Ячеек в строке {length}, а в заголовке {width}: значения могли сдвинуться. Проверьте разделители."
            )
            self.statement.errors.append(Remark(self.where(row), message))
            return False
        return True

    def _cell(self, row: int, column: Column) -> Any:
        shared = column.field in ("borehole", "element", "description", "sampled_on", "received_on")
        return self.sheet.cell(self.merged_from.get((row, column.index), row) if shared else row, column.index)

    def _entry(self, row: int) -> Entry:
        entry = Entry(self, row)
        for column in self.known:
            name, cell = str(column.field), self._cell(row, column)
            if is_blank(cell) and not column.sizes:
                continue
            try:
                if column.sizes:
                    share = None if is_blank(cell) else _number(cell, column, "%")
                    entry.fractions.setdefault(column.state, {})[column.sizes[0]] = share
                elif name in OF_SAMPLE:
                    entry.cells[name] = _text(cell, is_date=name.endswith("_on"))
                else:
                    values = entry.measured if name in MEASURED else entry.reported
                    values.setdefault(column.state, {})[name] = _number(cell, column, CATALOGUE[name].unit)
            except ValueError as error:
                if name in (*OF_SAMPLE, *MEASURED, "fraction"):
                    self.statement.errors.append(Remark(self.where(row, column), str(error)))
        if bottom := entry.cells.pop("depth_to", ""):
            entry.cells["depth"] = f"{entry.cells.get('depth', '')}-{bottom}"
        return entry

    def _check_fractions(self, rows: list[int]) -> None:
        """Excel shows 0.188 as 18.8 %, and some laboratories write fractions under a heading in percent."""
        for column in self.known:
            if column.field in ("w_pct", "i_r_pct") and column.unit != "д.е.":
                cells = [str(cell) for row in rows if not is_blank(cell := self._cell(row, column))]
                if cells and all(re.fullmatch(r"\s*0?[.,]\d+\s*", cell) for cell in cells):
                    message = (
                        "Все значения меньше единицы. Если это доли, напишите в заголовке «д.е.»; "
                        "если проценты — поставьте в ячейках знак %."
                    )
                    self.statement.errors.append(Remark(self.where(column=column), message))


def _text(cell: Any, is_date: bool) -> str:
    if isinstance(cell, date) and is_date:
        return f"{cell:%d.%m.%Y}"
    if isinstance(cell, date | time | timedelta) or _EXCEL_DATE.fullmatch(str(cell).strip().lower()):
        raise ValueError(
            f"Excel превратил значение в дату ({cell}). Задайте ячейке текстовый формат и введите его заново."
        )
    return f"{cell:.15g}" if isinstance(cell, float) else tidy(str(cell)).removeprefix("'")


def _number(cell: Any, column: Column, wanted: str) -> float:
    text, unit = _text(cell, is_date=False), column.unit
    if text.endswith("%"):
        text, unit = text[:-1], "%"
    value, factors = parse_number(text), _FACTORS[wanted]
    if value is None or unit not in factors:
        raise ValueError(f"«{cell}» — не значение этого столбца")
    return float(f"{value * factors[unit]:.12g}")
