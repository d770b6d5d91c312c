"""An AGS4 file as locations, strata, samples and tests that refer to each other. No database."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, repeat
from typing import NamedTuple

from ..exchange.format import Choices, Question, Reading, Remark
from ..exchange.tables import text_of
from .columns import Columns
from .dictionary import GROUPS, SAMPLE_KEY, SPECIMEN_KEY
from .kinds import KINDS, Cells, Test
from .parser import Group, parse, place

Key = tuple[str, ...]
_READ = GROUPS.keys() - {"PROJ"}
_ABOUT_THE_FILE = ("PROJ", "TRAN", "TYPE", "UNIT", "DICT")
_CODE_PAGES = (("cp1252", "западноевропейская (Windows-1252)"), ("cp1251", "кириллица (Windows-1251)"))


class Row(NamedTuple):
    line: int
    cells: Cells


@dataclass
class Content:
    elements: list[Row] = field(default_factory=list)
    locations: dict[Key, Row] = field(default_factory=dict)
    strata: dict[Key, Row] = field(default_factory=dict)
    samples: dict[Key, Row] = field(default_factory=dict)
    tests: dict[tuple[Key, str], list[Test]] = field(default_factory=dict)  # by sample and kind
    legend: dict[str, Cells] = field(default_factory=dict)  # by heading and code


def read(data: bytes, choices: Choices) -> Reading[Content]:
    reading = Reading(Content())
    reader = _Reader(reading, choices, parse(_text(data, choices, reading), _READ, reading.errors))
    reader.read()
    return reading


def _text(data: bytes, choices: Choices, reading: Reading[Content]) -> str:
    """A Western file has lone letters beyond ASCII, a Russian one whole words of them."""
    try:
        data.decode()
    except UnicodeDecodeError:
        if b"\0" not in data and not data.startswith(b"\xef\xbb\xbf") and not re.search(rb"[\x80-\xff]{3}", data):
            page = "cp1251" if choices.answers.get("encoding") == "cp1251" else "cp1252"
            text = data.decode(page, "replace")
            if text != data.decode("cp1252" if page == "cp1251" else "cp1251", "replace"):
                words = ", ".join(list(dict.fromkeys(re.findall(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)))[:5])
                question = f"Кодировка в файле не указана. Верно ли прочитано: {words}?"
                reading.questions.append(Question("encoding", question, _CODE_PAGES, page))
                reading.warnings.append(Remark("файл", f"Кодировка не указана; прочитано так: {words}."))
            return text
    return text_of(data)


class _Reader:
    def __init__(self, reading: Reading[Content], choices: Choices, groups: list[Group]) -> None:
        self.reading, self.content, self.columns = reading, reading.content, Columns(reading, choices)
        self.groups: dict[str, list[Group]] = defaultdict(list)
        for group in groups:
            self.groups[group.name].append(group)

    def read(self) -> None:
        content = self.content
        content.elements = list(self._keyed("ELEM", ("ELEM_ID",), ("ELEM_ID",)).values())
        content.locations = self._keyed("LOCA", ("LOCA_ID",), ("LOCA_ID",))
        depths = ("LOCA_ID", "GEOL_TOP", "GEOL_BASE")
        content.strata = self._within_locations("GEOL", self._keyed("GEOL", depths, depths))
        content.samples = self._within_locations("SAMP", self._keyed("SAMP", SAMPLE_KEY, SAMPLE_KEY[:2]))
        for kind in KINDS.values():
            self._tests(kind.group, kind.child, kind.child_key)
        for _, (heading, code), row in self._rows("ABBR", ("ABBR_HDNG", "ABBR_CODE")):
            content.legend.setdefault(heading.strip(), {})[code.strip()] = row.get("ABBR_DESC", "")
        if not content.locations and not self.reading.errors:
            self.reading.errors.append(Remark("файл", "В файле нет ни одной выработки (группа LOCA)."))
        self._list_unread()
        # What is left can be compared with the site, so that those errors are reported at the same time.
        for rows in (content.locations, content.strata, content.samples):
            for key in [key for key, row in rows.items() if row.line in self.columns.bad_lines]:
                del rows[key]

    def _rows(self, name: str, key: Sequence[str]) -> Iterator[tuple[int, Key, Cells]]:
        """The line, the key and the other cells."""
        for group in self.groups.pop(name, ()):
            columns = self.columns.of(group)
            keys = zip(*(columns.pop(heading, repeat("")) for heading in key), strict=False)
            names, rest = list(columns), zip(*columns.values(), strict=True) if columns else repeat(())
            for line, found, texts in zip(group.lines, keys, rest, strict=False):
                yield line, found, dict(compress(zip(names, texts), texts))  # noqa: B905

    def _keyed(self, name: str, key: Sequence[str], required: Sequence[str]) -> dict[Key, Row]:
        """A repeated row is joined to the first, unless they disagree."""
        rows: dict[Key, Row] = {}
        for line, found, cells in self._rows(name, key):
            if not all(found[: len(required)]):
                for heading, text in zip(required, found, strict=False):
                    if not text:
                        self._error(name, line, heading, "Не заполнено.")
            elif first := rows.get(found):
                clashes = [heading for heading, text in cells.items() if first.cells.setdefault(heading, text) != text]
                for heading in clashes:
                    self._error(name, line, heading, f"Та же запись в строке {first.line} имеет другое значение.")
                if line in self.columns.bad_lines:
                    self.columns.bad_lines.add(first.line)
                elif not clashes:
                    message = f"Повторяет строку {first.line}; учтена один раз."
                    self.reading.warnings.append(Remark(place(name, line), message))
            else:
                rows[found] = Row(line, cells)
        return rows

    def _within_locations(self, name: str, rows: dict[Key, Row]) -> dict[Key, Row]:
        for key, row in rows.items():
            if key[:1] not in self.content.locations:
                self._error(name, row.line, "LOCA_ID", f"Выработки «{key[0][:60]}» нет в группе LOCA.")
        return rows

    def _tests(self, name: str, child: str, child_key: str) -> None:
        key, width = (*SAMPLE_KEY, *SPECIMEN_KEY), len(SAMPLE_KEY)
        tests: dict[Key, Test] = {}
        for found, row in self._keyed(name, key, key[:2]).items():
            if found[:width] not in self.content.samples:
                words = ", ".join(filter(None, found[:width]))[:120]
                self._error(name, row.line, "SAMP_TOP", f"Пробы «{words}» нет в группе SAMP.")
            specimen = {heading: text for heading, text in zip(SPECIMEN_KEY, found[width:], strict=True) if text}
            tests[found] = Test(cells=specimen | row.cells, rows=[])
            self.content.tests.setdefault((found[:width], name), []).append(tests[found])
        for found, row in self._keyed(child, (*key, child_key), key[:2]).items() if child else ():
            if (test := tests.get(found[:-1])) is None:
                self._error(child, row.line, "SPEC_REF", f"Этого образца нет в группе {name}.")
                continue
            if found[-1]:
                row.cells[child_key] = found[-1]
            test["rows"].append(row.cells)

    def _list_unread(self) -> None:
        skipped = [
            f"{name} ({count})"
            for name, groups in self.groups.items()
            if name not in _ABOUT_THE_FILE and (count := sum(len(item.rows) for item in groups))
        ]
        for words, names in (
            ("Не прочитаны группы (в скобках число строк)", skipped),
            ("Не прочитаны столбцы", self.columns.unread),
            ("В строке UNIT нет единиц; взяты единицы словаря AGS4", self.columns.unitless),
        ):
            if names:
                self.reading.warnings.append(Remark("файл", f"{words}: {', '.join(dict.fromkeys(names))}."))

    def _error(self, group: str, line: int, heading: str, message: str) -> None:
        self.reading.errors.append(Remark(place(group, line, heading), message))
