"""Signs that a log is damaged or was edited. The thresholds are the program's own."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...format import Remark
from .log import PRESSURES, Log


def signs(log: Log) -> Iterator[Remark]:
    time, flags, later = log.cells["Time"], log.cells["Action_Changed"], range(1, len(log))
    found = {
        "Время идёт назад": [row for row in later if time[row] < time[row - 1]],
        "Действие сменилось без отметки True в Action_Changed": [
            row - 1 for row in later if log.actions[row] != log.actions[row - 1] and not flags[row - 1]
        ],
        "После отметки True время должно повториться в следующей строке, а оно другое": [
            row - 1 for row in later if flags[row - 1] and not log.follows_on(row)
        ],
        "Первая строка действия должна повторять предыдущую, а значения в ней другие": [
            row for row in later if log.follows_on(row) and not log.repeats(row) and _same_stage(log, row)
        ],
    }
    for name in PRESSURES:
        if {f"{name}_kPa", f"{name}_MPa"} <= log.cells.keys():
            rows = contradictions(log, log.numbers(name), log.cells[f"{name}_MPa"], 0.003, 0.02)
            found[f"{name}_kPa и {name}_MPa противоречат друг другу; взят столбец в кПа"] = rows
            log.used.setdefault(f"{name}_MPa", "check")
    for sign, rows in found.items():
        if rows:
            yield suspicion(log, rows, sign)


def _same_stage(log: Log, row: int) -> bool:
    """A new stage may set its gauges to zero."""
    return log.stages[row] == log.stages[row - 1]


def suspicion(log: Log, rows: list[int], sign: str) -> Remark:
    return Remark(log.where(rows), f"{sign}. Лог повреждён или его правили.")


def contradictions(log: Log, one: Sequence[float], other: Sequence[float], noise: float, share: float) -> list[int]:
    """The rows where two columns of one quantity differ.

    The instrument reads them a moment apart, so they may differ by as much as both are moving.
    """
    both = np.array([one, other])
    moves = np.abs(np.diff(both, prepend=both[:, :1], append=both[:, -1:]))
    moving = np.maximum(moves[:, 1:], moves[:, :-1]).min(axis=0)
    apart = np.abs(both[0] - both[1]) > noise + share * np.abs(both[0]) + moving
    return [row for row in np.flatnonzero(apart).tolist() if not log.repeats(row)]
