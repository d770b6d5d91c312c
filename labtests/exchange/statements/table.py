"""A table on a sheet: which of its rows hold records, and where each cell is."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from projects.keys import fold

from ..cells import is_missing, shown
from ..format import Reading, Remark
from ..tables import Sheet, column_letters
from ..units import factor
from .captions import Caption, caption_of
from .header import Header, is_numbering, is_under_boreholes
from .layout import Field, cover_all_sizes, kind_of
from .senses import DERIVED, OF_HOLE, RECORD, Sense

_SUMMARY_ROW = re.compile(
    r"итог|всего|средн|сумма|норматив|расчетн|минимал|максимал|количество|коэф|(м(ин|акс)|min|max|total|sum)\b"
    r"|кол-? ?во|число опред|ст(анд)?\w*\.? ?откл|дисперс|доверит|(при )?[αа] ?=|х ?[nн]\b"
    r"|ср\. ?[а-я]|наименьш|наибольш|стандарт"
)
_TOTAL_ROW = re.compile(r"итог|всего|total")
_NAME = re.compile(r"\D{0,10}\d.{0,15}")
_DITTO = re.compile(r'[-–— ]*(["«»″]+|//)[-–— ]*|то же\.?', re.IGNORECASE)
_SHARED = ("borehole", "element", "description", "structure", "sampled_on", "received_on", *OF_HOLE)


class Table:
    def __init__(self, sheet: Sheet, header: Header, fields: list[Field], reading: Reading[Any], mark: str) -> None:
        """`mark` tells this table's questions from those of other sheets."""
        self.sheet, self.header, self.fields, self.reading = sheet, header, fields, reading
        self.kind, self.mark = kind_of(fields), mark
        self.known = {field.sense: field for field in reversed(fields) if field.sense}
        self.remarks: list[int] = []  # the rows of words alone that were passed over
        self.sheet_caption = caption_of([sheet.name])
        self.captions = {row: found for row in header.preamble if (found := caption_of(sheet.rows[row]))}
        self._telling = [field.index for field in fields if field.name not in ("", "number", *_SHARED[:6])]
        # A borehole or an element is often written once, in a cell merged down its rows.
        self._merged_from = {
            (row, left): top
            for (top, left), (bottom, _) in sheet.merged
            if top >= header.end
            for row in range(top + 1, min(bottom + 1, len(sheet.rows)))
        }

    def where(self, row: int | None = None, field: Field | None = None) -> str:
        return f"{self.sheet.where(row, field.index)} «{field.title}»" if field else self.sheet.where(row) or "файл"

    def text(self, row: int | None) -> str:
        """A row's cells as one line, or else the sheet's name."""
        cells = [self.sheet.name] if row is None else self.sheet.rows[row]
        return " ".join(shown(cell) for cell in cells if not is_missing(cell))

    def missing(self, name: str) -> Remark:
        message = f"В заголовке нет столбца «{RECORD[name]}». Если он назван иначе, укажите его в таблице столбцов."
        return Remark(self.where(self.header.row), message)

    def header_warnings(self) -> Iterator[Remark]:
        where = self.where(self.header.row)
        if self.header.mirrored:
            yield Remark(where, "Столбцы идут справа налево: каждая надпись отнесена к столбцам слева от неё.")
        if letters := ", ".join(column_letters(field.index) for field in self.fields if field.guessed):
            yield Remark(where, f"Состояние грунта для столбцов {letters} взято из надписи левее. Проверьте его.")

    def header_errors(self) -> Iterator[Remark]:
        names = {sense.field for sense in self.known}
        required = "number" if self.kind == "samples" else "borehole"
        if required not in names and not (self.kind == "strata" and is_under_boreholes(self.sheet, self.header)):
            yield self.missing(required)
        if self.kind == "strata" and not names & {"bottom", "thickness", "top"}:
            yield self.missing("bottom")
        for field in self.fields:
            if message := field.fault or (field.sense and self._fault(field, field.sense)):
                yield Remark(self.where(field=field), message)
        for state in ("natural", "saturated"):
            spans = [item.span for item in self.known if (item.field, item.state) == ("fraction", state) and item.span]
            if spans and not cover_all_sizes(spans):
                yield Remark(self.where(self.header.row), "Фракции должны покрывать все размеры без пропусков.")

    def _fault(self, field: Field, sense: Sense) -> str:
        twin = self.known[sense]
        if sense.field in DERIVED:
            return ""
        if twin is not field:
            return (
                f"Означает то же, что столбец {column_letters(twin.index)}: {sense.label}. "
                "Уточните значение одного из них или оставьте его непрочитанным."
            )
        if sense.unit == "м":
            return "Нужны метры." if field.unit not in ("", "м") else ""
        if sense.unit is not None and field.unit and not factor(field.unit, sense.unit):
            return f"Единица «{field.unit}» не подходит: нужны {sense.unit or 'доли единицы'}."
        return ""

    def rows(self) -> list[int]:
        rows = [row for row in range(self.header.end, self.header.stop) if self._is_record(row)]
        trailing = all(len(self.sheet.rows[row]) != len(self.fields) for row in rows)
        return [row for row in rows if self._fits_header(row, trailing)]

    def _is_record(self, row: int) -> bool:
        cells = self.sheet.rows[row]
        first = next((shown(cell) for cell in cells if not is_missing(cell)), "")
        numbering = is_numbering(cells)
        header = self.sheet.rows[self.header.row : self.header.end]
        # A short run of numbers could be a sample, so it is passed over with a warning.
        if not first or cells in header or (numbering and len(cells) - cells.count("") > 8):
            return False
        if caption := self._caption(row, first):
            self.captions[row] = caption
            return False
        has_numbers = any(re.search(r"\d", str(self.sheet.cell(row, index))) for index in self._telling)
        is_summary = self._is_summary(row)
        if is_summary or numbering or not (has_numbers or self._is_named(row)):
            message = f"Строка пропущена как заголовок, итог или подпись: «{first[:60]}»."
            self.reading.warnings.append(Remark(self.where(row), message))
            self.remarks += [] if is_summary or numbering else [row]
            return False
        return True

    def _caption(self, row: int, first: str) -> Caption:
        """A name that stands alone in its own column needs no word before it."""
        cells = self.sheet.rows[row]
        if self.kind == "boreholes":
            return {}
        caption = caption_of(cells)
        if not caption and len(cells) - cells.count("") == 1 and _NAME.fullmatch(first):
            caption = {name: first for name in ("borehole", "element") if self._given(row, name)}
        if self.kind == "strata":
            caption.pop("element", None)
        return caption

    def has_captions(self, kind: str) -> bool:
        return any(kind in caption for caption in self.captions.values())

    def _is_summary(self, row: int) -> bool:
        """Its label comes first, or stands in a row that has no depth. A soil may be «средний песок»."""
        label = _TOTAL_ROW if self.kind == "strata" else _SUMMARY_ROW
        cells = ((index, cell) for index, cell in enumerate(self.sheet.rows[row]) if not is_missing(cell))
        soil = self.known.get(Sense("description"))
        nameless = self.kind == "samples" and not (self._has_figure(row, "number") or self._has_figure(row, "depth"))
        for index, cell in cells if nameless else islice(cells, 1):
            text = shown(cell)
            is_soil = soil and soil.index == index and self.kind == "samples" and not nameless
            if text[:1].isalpha() and not is_soil and any(map(label.match, (fold(text), text.lower()))):
                return True
        return False

    def _has_figure(self, row: int, name: str) -> bool:
        field = self.known.get(Sense(name))
        return field is not None and any(map(str.isdigit, str(self.sheet.cell(row, field.index))))

    def _given(self, row: int, name: str) -> bool:
        field = self.known.get(Sense(name))
        return field is not None and not is_missing(self.sheet.cell(row, field.index))

    def _is_named(self, row: int) -> bool:
        """A record without its numbers is an error, or a borehole of which nothing is known; not a remark."""
        names = ("number", "borehole") if self.kind == "samples" else ("borehole",)
        numbered = all(
            self._given(row, name) and _NAME.fullmatch(shown(self.sheet.cell(row, field.index)))
            for name in names
            if (field := self.known.get(Sense(name)))
        )
        return self.kind != "strata" and numbered and all(Sense(name) in self.known for name in names)

    def _fits_header(self, row: int, trailing: bool) -> bool:
        """In a text file, a row of another length has lost or gained a separator, and its cells may have shifted.

        With `trailing`, every row ends in a separator.
        """
        length, width = len(self.sheet.rows[row]), len(self.fields)
        if length < width or length > width + trailing or not all(map(is_missing, self.sheet.rows[row][width:])):
            message = (
                f"Ячеек в строке {length}, а в заголовке {width}: значения могли сдвинуться. Проверьте разделители."
            )
            self.reading.errors.append(Remark(self.where(row), message))
            return False
        return True

    def cells(self, field: Field, rows: list[int]) -> list[Any]:
        """A column's cells, with what is written once repeated in each row that it covers."""
        if field.name not in _SHARED:
            return [self.sheet.rows[row][field.index] for row in rows]
        cells = [self.sheet.cell(self._merged_from.get((row, field.index), row), field.index) for row in rows]
        for place, cell in enumerate(cells):
            if place and isinstance(cell, str) and _DITTO.fullmatch(cell.strip()):
                cells[place] = cells[place - 1]
        return self._carried_down(field, rows, cells) if field.name == "borehole" else cells

    def _carried_down(self, field: Field, rows: list[int], cells: list[Any]) -> list[Any]:
        """Where no name is written twice, a blank is the borehole above. Elsewhere it is an omission."""
        named = [shown(cell) for cell in cells if not is_missing(cell)]
        if self.kind == "boreholes" or len(named) == len(cells) or len(named) > len(set(named)):
            return cells
        for place, (above, row) in enumerate(pairwise(rows), start=1):
            titled = any("borehole" in self.captions.get(between, ()) for between in range(above + 1, row))
            if is_missing(cells[place]) and not titled:
                cells[place] = cells[place - 1]
        if self.kind == "samples" and named:
            message = "Пустые ячейки отнесены к выработке, записанной выше."
            self.reading.warnings.append(Remark(self.where(field=field), message))
        return cells
