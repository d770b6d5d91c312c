"""Logs of the Geotek ASIS instruments."""

from collections.abc import Callable
from typing import NamedTuple

from projects.keys import fold

from .... import markup
from ....gost.journal import MAX_SPECIMENS
from ... import tables
from ...format import Column, Meaning, Upload
from ..content import Dialogue, Test
from ..journal_format import JournalFormat
from . import compression, damage, shear
from .folders import Folder, folders_of, is_archive, name_after_place
from .log import head_of, rows_of
from .run import Run


class Layout(NamedTuple):
    method: str
    mark: str  # the column that tells it from those after it
    needs: tuple[str, ...]
    read: Callable[[Run], None]


_RING = ("VerticalPress", "VerticalDeformation_mm")
_LAYOUTS = (
    Layout("direct_shear", "ShearDeformation_mm", ("VerticalPress", "ShearPress"), shear.read_direct),
    Layout("triaxial", "CellPress", ("Deviator", "VerticalDeformation_mm", "Trajectory"), shear.read_triaxial),
    Layout("frozen_compression", "Temperature", _RING, compression.read),
    Layout("oedometer", "Time", _RING, compression.read),
)
_SERVICE = {"steps": "Границы ступеней и стадий", "check": "Сверка с другим столбцом"}


class Asis(JournalFormat):
    name = "asis"
    title = "Лог «Геотек АСИС» или архив испытаний"

    def fit(self, upload: Upload) -> float:
        try:
            return float(is_archive(upload) or head_of(rows_of(upload)) is not None)
        except tables.UnreadableError:
            return 0

    def tests(self, upload: Upload, dialogue: Dialogue) -> list[Test]:
        folders = folders_of(upload, dialogue)
        if not folders and not dialogue.errors:
            dialogue.refuse("архив", "нет ни одного лога испытания: в папке испытания ожидается Test/Test.1.log")
        tests = [test for folder in folders if (test := _read(folder, dialogue))]
        for test in tests:
            name_after_place(test, upload)
        _ask_places(tests, dialogue)
        return tests


def _read(folder: Folder, dialogue: Dialogue) -> Test | None:
    log = folder.log
    if log.errors:
        dialogue.errors += log.errors
        return None
    layout = next(layout for layout in _LAYOUTS if log.has(layout.mark))
    if missing := [name for name in layout.needs if not log.has(name)]:
        known = "читаются логи компрессии, компрессии мёрзлого грунта, среза и трёхосного сжатия"
        dialogue.refuse(log.name, f"нет столбцов {', '.join(missing)}: {known}. Другой лог читается как таблица")
        return None
    dialogue.warnings += damage.signs(log)
    run, errors = Run(log, folder.general, layout.method, dialogue), len(dialogue.errors)
    layout.read(run)
    _show_columns(run)
    return run.test if len(dialogue.errors) == errors else None


def _show_columns(run: Run) -> None:
    log, dialogue, method = run.log, run.dialogue, run.test.method
    inputs = method.inputs("specimen") | method.inputs("readings")
    used = dict.fromkeys(("Action", "Action_Changed", "Stage", "Trajectory"), "steps") | log.used | {"Time": "time_min"}
    for number, heading in enumerate(log.headings, start=1):
        key, use = f"{method.name}:{fold(heading)}", used.get(heading, "")
        if any(column.key == key for column in dialogue.columns):
            continue
        meaning = f"{method.name}:{use}" if use in inputs else use
        if use and all(known.key != meaning for known in dialogue.meanings):
            dialogue.meanings.append(Meaning(meaning, _SERVICE.get(use) or markup.plain(inputs[use].title)))
        cells = log.cells.get(heading, [])
        examples = [str(cell).replace(".", ",") for cell in cells[len(cells) // 2 :][:3] if cell]
        where = f"{log.name}, столбец {number}".removeprefix(", ")
        dialogue.columns.append(Column(key, where, heading, examples, meaning, fixed=True))


def _ask_places(tests: list[Test], dialogue: Dialogue) -> None:
    answers = dialogue.choices.answers
    alone = len({test.names[0] for test in tests}) == 1
    for test in tests if not (answers.get("series") or answers.get("sample")) else ():
        key, what = ("sample_number", "") if alone else (f"sample_number:{test.names[0]}", f" для «{test.names[0]}»")
        text = f"Лабораторный номер пробы{what}. Если пусто, пробу ищут по имени файла или папки"
        test.number = dialogue.ask(key, text, required=False)
    if len(tests) == 1 and tests[0].load:
        text = "Номер образца в журнале. Если пусто, образец подбирается по давлению"
        options = [(str(number), str(number)) for number in range(1, MAX_SPECIMENS + 1)]
        if number := dialogue.ask("specimen", text, options, required=False):
            tests[0].specimens, tests[0].load = {int(number) - 1: tests[0].specimens[0]}, ""
