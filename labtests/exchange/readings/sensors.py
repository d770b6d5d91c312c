"""A logger's wandering pressure in a table that the method reads by steps."""

from ...gost.numbers import show
from ..format import Remark
from .content import Dialogue, Test, spans
from .steps import nominal, plateaus, wanders

KEY = "pressure_mpa"
_OPTIONS = [
    ("nominal", "найти ступени и записать их номинальное давление"),
    ("as_is", "оставить как есть: каждое новое значение — ступень"),
]


def settle_steps(test: Test, dialogue: Dialogue) -> None:
    if dialogue.errors:
        return
    for index, specimen in test.specimens.items():
        read = specimen.readings.get(KEY, [])
        rows = [row for row, value in enumerate(read) if value is not None]
        pressures = [read[row] for row in rows]
        question = "Давление колеблется, как показания датчика. Что с ним сделать?"
        if not wanders(pressures) or dialogue.ask("steps", question, _OPTIONS) != "nominal":
            continue
        steps = [(max(nominal(pressures[held.start : held.stop]), 0.0), held) for held in plateaus(pressures)]
        levels = {rows[at]: level for level, held in steps for at in held}
        if not steps:
            dialogue.refuse(
                test.where, f"образец {index + 1}: ступеней не найдено, на каждой нужны хотя бы три отсчёта"
            )
            continue
        if rows[0] == 0 and abs(read[0]) < 0.001:
            levels = {0: 0.0} | levels  # the gauges' initial readings
        inputs = test.method.inputs("readings")
        for key, cells in specimen.readings.items():
            if not inputs[key].table:
                specimen.readings[key] = [levels[row] if key == KEY else cells[row] for row in levels]
        left = [row + 1 for row in range(len(read)) if row not in levels]
        listed = "; ".join(show(level) for level, _ in steps[:40])
        message = f"Образец {index + 1}: вместо показаний датчика записаны ступени {listed} МПа."
        message += f" Не вошли отсчёты между ступенями: № {spans(left)}." if left else ""
        dialogue.warnings.append(Remark(test.where, message))
