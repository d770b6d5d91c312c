"""Finding a table's header on a sheet, and the titles that stand over each of its columns."""

import re
from dataclasses import dataclass, replace
from itertools import dropwhile, pairwise

from ..cells import is_missing, shown
from ..tables import Rows, Sheet
from ..units import unit_named
from .captions import caption_of
from .headings import sense_of
from .words import words_of

DEEPEST_HEADER = 60
MOST_HEADER_ROWS = 6
_KEYS = ("number", "borehole", "depth", "bottom")
_TITLE = re.compile(
    r"\s*(сводная )?(ведомость|таблица|приложение|объект|заказчик|каталог|результаты|продолжение|окончание|лист"
    r"|исполнитель|составил|проверил)",
    re.IGNORECASE,
)
_KEY_WORD = re.compile(r"\D*(лаб|проб|образ|монолит|скв|выраб|шурф)\D*", re.IGNORECASE)
_NO_UNIT = re.compile(r"№+|ед(\.|иниц[аы])? ?изм\w*\.?|размерность|б/р", re.IGNORECASE)
_OVER_PRESSURES = re.compile(r"σ|\?|давлени|нагрузк|напряжени", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """By column, `own` holds the cells of its heading and `above` the titles of the groups that it is in."""

    row: int
    end: int
    stop: int  # the row at which its table ends
    preamble: range  # the rows between it and the table before
    above: list[list[str]]
    own: list[list[str]]
    recognised: bool
    mirrored: bool  # each title stands over the last column of its group


def is_numbering(cells: list[object]) -> bool:
    """The row «1 2 3 …» that stands under a header or closes a table. Columns may have been deleted, added or moved."""
    numbers, strays = [], 0
    for text in filter(None, (str(cell).strip().removesuffix(".0") for cell in cells)):
        if text.isdecimal() and len(text) < 4:
            numbers.append(int(text))
        elif (strays := strays + 1) > len(cells) // 7:
            return False
    start = [0] if numbers and numbers[0] == min(numbers) else []
    steps = [abs(right - left) for left, right in pairwise([*start, *numbers])]
    distinct = len(set(numbers)) >= 0.9 * len(numbers)
    return len(steps) >= 4 + 2 * strays and distinct and steps.count(1) >= 0.8 * len(steps)


def _is_number(cell: object) -> bool:
    return bool(re.fullmatch(r"\d+([.,]\d+)?", shown(cell)))


def _field(cell: object) -> str:
    sense = sense_of([words_of(cell)], []) if isinstance(cell, str) and 0 < len(cell) < 200 else None
    return sense.field if sense else ""


def find_header(sheet: Sheet, *, guess: bool = False) -> Header | None:
    """With `guess`, the first row of texts that is about as wide as the table will do."""
    rows = sheet.rows[:DEEPEST_HEADER]
    filled = [[index for index, cell in enumerate(cells) if not is_missing(cell)] for cells in rows]
    worded = [row for row, cells in enumerate(rows) if len(filled[row]) > 1 and not any(map(_is_number, cells))]
    widest = max(map(len, filled), default=0)
    for row in range(len(rows)) if not guess else ():
        # A form's line such as «Скважина | 5 | Глубина | 12» is not a header.
        if row not in worded and len(filled[row]) < max(5, widest * 0.6):
            continue
        fields = {_field(rows[row][index]): index for index in reversed(filled[row])}
        keys = [fields[name] for name in _KEYS if name in fields]
        if "number" not in fields and caption_of(rows[row]):
            continue
        several = len(fields.keys() - {""}) > 1
        named = {"number", "borehole"} & fields.keys() and (several or len(filled[row]) > 2)
        if named or ("bottom" in fields and several and not _has_keys_below(rows, row)):
            return _header(sheet, row, keys, recognised=True)
    wide = next((row for row in worded if 2 * len(filled[row]) >= widest), None) if guess else None
    return None if wide is None else _header(sheet, wide, filled[wide][:1], recognised=False)


def _has_keys_below(rows: Rows, row: int) -> bool:
    return any(map(_keys_in, rows[row + 1 : row + MOST_HEADER_ROWS]))


def find_headers(sheet: Sheet) -> list[Header]:
    """One for each table, from the top down. A header that is only repeated begins no new table."""
    if (first := find_header(sheet)) is None:
        return []
    headers, end = [first], first.end
    for row in range(end, len(sheet.rows)):
        if row >= end and (keys := _keys_in(sheet.rows[row])):
            header, last = _header(sheet, row, keys, recognised=True), headers[-1]
            end = header.end
            if header.own != last.own or (header.above != last.above and any(map(any, header.above))):
                start = row
                while start > last.end and _is_preamble(sheet.rows[start - 1]):
                    start -= 1
                header = replace(header, preamble=range(start, row))
                headers[-1:] = replace(last, stop=row - len(header.above[0])), header
    return headers


def _is_preamble(cells: list[object]) -> bool:
    texts = [shown(cell) for cell in cells if not is_missing(cell)]
    return bool(caption_of(cells)) or not any(text[:1].isdigit() for text in texts)


def is_under_boreholes(sheet: Sheet, header: Header) -> bool:
    """Its first rows have their borehole in a caption, or in the sheet's name."""
    near = sheet.rows[header.preamble.start : header.end + MOST_HEADER_ROWS]
    return any("borehole" in caption_of(cells) for cells in [[sheet.name], *near])


def _keys_in(cells: list[object]) -> list[int]:
    """The columns that name a record, if this row in the midst of a sheet is a header."""
    if any(map(_is_number, cells)) or not any(_KEY_WORD.fullmatch(str(cell)[:200]) for cell in cells):
        return []
    fields = {_field(cell): index for index, cell in reversed(list(enumerate(cells)))}
    named = "number" in fields or ("borehole" in fields and not caption_of(cells))
    is_header = named and len(fields.keys() - {""}) > 1
    return [fields[name] for name in _KEYS if name in fields] if is_header else []


def _header(sheet: Sheet, top: int, keys: list[int], recognised: bool) -> Header:
    end = top + 1
    while end < min(len(sheet.rows), top + MOST_HEADER_ROWS) and _continues(sheet, top, end, keys):
        end += 1
    first = top
    while first > max(top - 3, 0) and _is_title(sheet, first - 1, keys):
        first -= 1
    width = max(map(len, sheet.rows[top:end]))
    typed = [[shown(sheet.cell(row, index)) for index in range(width)] for row in range(first, end)]
    for row in range(top + 1, end):
        if _holds_units(sheet.rows[row]) or _is_numbering_over_units(sheet, row):
            typed[row - first] = [text if unit_named(text) else "" for text in typed[row - first]]
    for cells in typed[: top - first]:
        cells[:] = ["" if _is_of_the_page(text) else text for text in cells]
    reach = {(row - first, left): right for (row, left), (_, right) in sheet.merged if first <= row < end}
    mirrored = not reach and _is_mirrored(typed, keys)
    step = -1 if mirrored else 1
    columns = list(zip(*_spread([cells[::step] for cells in typed], reach), strict=True))[::step]
    own, above = [list(texts[top - first :]) for texts in columns], [list(texts[: top - first]) for texts in columns]
    return Header(top, end, len(sheet.rows), range(top), above, own, recognised, mirrored)


def _is_of_the_page(text: str) -> bool:
    return bool(_TITLE.match(text)) and not (text.lower().startswith("результаты") and words_of(text[:200]).state)


def _is_title(sheet: Sheet, row: int, keys: list[int]) -> bool:
    """A row with numbers is the end of the table above. The columns that name a record may have a title too."""
    cells, over = sheet.rows[row], shown(sheet.cell(row, keys[0]))
    if any(map(_is_number, cells)) or caption_of(cells):
        return False
    is_group = not (_has_digit(over) or over.endswith(":") or _TITLE.match(over))
    return is_missing(over) or (is_group and not all(map(is_missing, cells[max(keys) + 1 :])))


def _has_digit(cell: object) -> bool:
    return any(map(str.isdigit, str(cell)))


def _holds_units(cells: list[object]) -> bool:
    texts = [shown(cell) for cell in cells if not is_missing(cell)]
    return any(map(unit_named, texts)) and all(unit_named(text) or _NO_UNIT.fullmatch(text) for text in texts)


def _is_numbering_over_units(sheet: Sheet, row: int) -> bool:
    return row + 1 < len(sheet.rows) and is_numbering(sheet.rows[row]) and _holds_units(sheet.rows[row + 1])


def _continues(sheet: Sheet, top: int, row: int, keys: list[int]) -> bool:
    cells = sheet.rows[row]
    if _holds_units(cells) or _is_numbering_over_units(sheet, row):
        return True
    if any(_has_digit(sheet.cell(row, key)) for key in keys) or caption_of(cells):
        return False
    heading, rest = (shown(sheet.cell(place, keys[0])) for place in (top, row))
    if not is_missing(rest) and not _goes_on(heading, rest):
        return False
    if not any(re.fullmatch(r"[\d.,]+%?", shown(cell)) for cell in cells):
        return True
    titles = " ".join(str(cell) for cells in sheet.rows[top:row] for cell in cells)
    return bool(_OVER_PRESSURES.search(titles))


def _goes_on(heading: str, rest: str) -> bool:
    """A heading may be typed over two rows, as «Лаб.» and «номер», or repeated in each."""
    return rest == heading or _field(f"{heading} {rest}") in _KEYS


def _is_mirrored(typed: list[list[str]], keys: list[int]) -> bool:
    """The numbers are on the right, and the table begins with columns that the topmost titles would not reach."""
    top, *lower = dropwhile(lambda cells: not any(cells), typed)
    titled = [index for index, text in enumerate(top) if text and any(cells[index] for cells in lower)]
    return bool(titled) and not top[0] and min(keys) > titled[-1]


def _spread(typed: list[list[str]], reach: dict[tuple[int, int], int]) -> list[list[str]]:
    """The header's texts, with each group's title repeated over its columns.

    A merged cell says how far it reaches. Otherwise a title reaches to the next one in its own or a higher row.
    """
    width = len(typed[0])
    exact = any(right > left for (_, left), right in reach.items())
    texts = [list(row) for row in typed]
    for row in range(len(typed) - 1):
        title, last = "", -1
        for index in range(width):
            below = any(lower[index] for lower in typed[row + 1 :])
            if typed[row][index]:
                title, last = typed[row][index], reach.get((row, index), index if exact else width)
            elif any(higher[index] for higher in typed[:row]):
                title = ""
            elif index <= last and below:
                texts[row][index] = title
    return texts
