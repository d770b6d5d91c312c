"""One journal's result against what is expected of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..gost.catalogue import CATALOGUE
from ..gost.journal import InputError
from ..gost.methods import METHODS, calculate
from ..gost.numbers import show
from ..gost.statistics import summarise
from .reference import Expectation
from .wording import STATISTICS_LABELS

NOTHING = "нет"


@dataclass(frozen=True)
class Check:
    subject: str
    expected: float | str
    obtained: float | str
    passed: bool
    tolerance: float | None = None

    @property
    def shown(self) -> dict[str, str]:
        """Words have no tolerance, and a number without one must match exactly."""
        expected, obtained = (cell if isinstance(cell, str) else show(cell) for cell in (self.expected, self.obtained))
        tolerance = "" if isinstance(self.expected, str) else f"±{show(self.tolerance or 0)}"
        return {"expected": expected, "obtained": obtained, "tolerance": tolerance}


def compare(given: dict[str, Any], expect: Expectation) -> list[Check]:
    try:
        output = calculate(given).summary() if "method" in given else summarise(given).model_dump()
    except InputError as error:
        named = [problem for problem in error.problems if f".{problem.where}".endswith(f".{expect.error}")]
        passed = bool(expect.error and named)
        problem = (named if passed else error.problems)[0]
        place = METHODS[given["method"]].place(problem.where) if given.get("method") in METHODS else problem.where
        return [_outcome(expect, f"отказ ({place}: {problem.message})", passed)]
    except Exception as error:  # a defect belongs in the report, beside the cases that pass
        return [_outcome(expect, f"сбой программы: {error!r}", False)]
    return [_outcome(expect, "результат выдан", False)] if expect.error else list(_checks(output, expect))


def _outcome(expect: Expectation, obtained: str, passed: bool) -> Check:
    return Check("Исход расчёта", "отказ" if expect.error else "результат", obtained, passed)


def _checks(output: dict[str, Any], expect: Expectation) -> Iterator[Check]:
    for path, (value, tolerance) in expect.values.items():
        found = _look_up(output, path, "values")
        close = not isinstance(found, str) and abs(found - value) <= tolerance
        yield Check(_label(output, path), value, found, close, tolerance)
    for path, value in expect.rounded.items():
        found = _look_up(output, path, "rounded")
        yield Check(f"{_label(output, path)}, с округлением", value, found, found == value)
    for path in expect.absent:
        found = _look_up(output, path, "values")
        yield Check(_label(output, path), NOTHING, found, found == NOTHING)
    for mark in expect.findings:
        messages = [item["message"] for item in output["findings"] if mark in (item["code"], item["clause"])]
        expected = f"по п. {mark}" if mark[0].isdecimal() else f"с кодом {mark}"
        yield Check("Замечание или вывод", expected, messages[0] if messages else NOTHING, bool(messages))
    if expect.excluded is not None:
        expected, dropped = (_numbers(positions) for positions in (expect.excluded, output["excluded"]))
        yield Check("Исключённые определения", expected, dropped, expected == dropped)
    if expect.name:
        name = output.get("name") or NOTHING
        yield Check("Слова в наименовании грунта", expect.name, name, _words(expect.name) <= _words(name))


def _look_up(output: dict[str, Any], path: str, section: str) -> float | str:
    *owner, code = path.split(".")
    parts = output["specimens"][int(owner[1]) :] if owner else [output]
    found: float | str = parts[0][section].get(code, NOTHING) if parts else NOTHING
    return found


def _label(output: dict[str, Any], path: str) -> str:
    *owner, code = path.split(".")
    if "specimens" not in output:
        stem, _, level = code.rpartition("_")
        if level.isdecimal():
            return f"{STATISTICS_LABELS.get(stem, stem)}, α = 0,{level}"
        return STATISTICS_LABELS.get(code, code)
    title = CATALOGUE[code].title
    return f"Образец {int(owner[1]) + 1}. {title}" if owner and len(output["specimens"]) > 1 else title


def _numbers(positions: list[int]) -> str:
    return ", ".join(f"№ {position + 1}" for position in sorted(positions)) or NOTHING


def _words(name: str) -> set[str]:
    return set(name.lower().replace("ё", "е").split())
