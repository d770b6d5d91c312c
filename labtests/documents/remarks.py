"""What the statement by element and the summary share: statistics as cells, findings and excluded values."""

from collections import defaultdict
from collections.abc import Iterable

from projects.models import Element
from projects.parsing import show_metres

from ..elements.rows import FAILURE, PARAMETERS, Row
from ..elements.wording import PROCEDURES, finer
from ..gost.catalogue import CATALOGUE
from ..gost.numbers import exceeds
from ..gost.statistics import working
from ..gost.statistics.criteria import VARIATION_LIMITS
from ..spreadsheets import Cell
from .description import Line, Table, heading, label, words
from .figures import Figures, caption
from .sources import Source

HETEROGENEOUS = "\xa0!"  # set apart, or it reads as a digit
MARKS = {HETEROGENEOUS: "коэффициент вариации больше допустимого"}
SIDES = {"lower": "нижнее", "upper": "верхнее"}
_POINTS = {code for codes in FAILURE.values() for code in codes}
_LINE_CODES = {code for codes in PARAMETERS.values() for code in codes.values()}


def alpha(confidence: float) -> str:
    return f"α = {working.alpha(confidence)}"


def band(element: Element, across: int) -> Line:
    return [Cell(". ".join(filter(None, [str(element), element.description])), style="band", across=across)]


def statistics_titles(confidences: Iterable[float]) -> dict[str, str]:
    return {
        "n": "Число определений n",
        "min": "Наименьшее",
        "max": "Наибольшее",
        "normative": "Нормативное X_{n}",
        "std": "Среднее квадратическое отклонение S",
        "variation": "Коэффициент вариации V",
    } | {f"{side}{c}": f"Расчётное {word}, {alpha(c)}" for c in confidences for side, word in SIDES.items()}


def statistics(item: Figures, confidences: Iterable[float]) -> dict[str, Cell]:
    """By the keys of `statistics_titles`."""
    characteristic, values = CATALOGUE[item.code], item.values
    step, variation = characteristic.step, values.get("variation")
    scattered = variation is not None and exceeds(variation, VARIATION_LIMITS[characteristic.group or "mechanical"])
    return {
        "n": Cell(values["n"], "1"),
        "min": Cell(values.get("min"), step),
        "max": Cell(values.get("max"), step),
        "normative": Cell(values.get("normative"), step, "strong"),
        "std": Cell(values.get("std"), finer(step)),
        "variation": Cell(variation, "0.001", mark=HETEROGENEOUS if scattered else ""),
    } | {f"{side}{c}": Cell(item.design(side, c), step) for c in confidences for side in SIDES}


def findings(source: Source, *, accepted_only: bool) -> Table:
    """That there are too few values is plain from n and from the note under the tables."""
    lines = []
    for own in source.elements:
        symbols: dict[tuple[str, str], list[str]] = defaultdict(list)
        for item in own.figures:
            for finding in item.findings if item.accepted or not accepted_only else ():
                if finding.code != "too_few":
                    where = ", ".join(filter(None, [caption(item.conditions), PROCEDURES.get(item.procedure)]))
                    symbols[where, finding.message].append(CATALOGUE[item.code].symbol)
        lines += [
            [words(own.element.name), label(", ".join(names)), label(where), label(message)]
            for (where, message), names in symbols.items()
        ]
    head = [heading(title) for title in ("ИГЭ", "Обозначение", "Метод и условия", "Замечание")]
    return Table("Замечания", "Замечания к статистической обработке", [14, 26, 110, 123], [head], lines)


def excluded(source: Source) -> Table:
    order = {own.element.pk: position for position, own in enumerate(source.elements)}
    lines = []
    for sample in sorted((item for item in source.samples if item.element), key=lambda item: order[item.element or 0]):
        for row in source.rows.get(sample.pk, ()):
            if not source.excluded_by_hand(row) and not source.is_outlier(row):
                continue
            item = CATALOGUE[row.code]
            if not item.group and row.code not in _POINTS and row.code not in _LINE_CODES:
                continue
            lines.append(
                [
                    words(source.names[sample.element or 0]),
                    words(sample.number),
                    words(f"{sample.borehole}, {show_metres(sample.depth_m)} м"),
                    label(caption(row.conditions)),
                    label(", ".join(filter(None, [item.symbol, item.unit]))),
                    Cell(row.value, item.step),
                    words(_reason(source, row)),
                ]
            )
    titles = ("ИГЭ", "Лаб. №", "Место отбора", "Метод и условия", "Обозначение", "Значение", "Причина")
    widths: list[float] = [14, 18, 28, 88, 22, 17, 86]
    return Table("Исключённые значения", "Исключённые значения", widths, [list(map(heading, titles))], lines)


def _reason(source: Source, row: Row) -> str:
    if manual := source.excluded_by_hand(row):
        reason = f"{manual.reason} ({manual.author})"
        if row.code in _POINTS and not source.excluded_by_hand(row._replace(specimen=None)):
            return f"{reason}. Только при обработке {PROCEDURES['pooled']}: в φ и c своего монолита точка учтена"
        return reason
    reason = "Выброс по критерию ν (таблица Е.1)"
    if CATALOGUE[row.code].group:
        return reason
    return f"{reason}, при обработке {PROCEDURES['pooled' if row.code in _POINTS else 'by_monolith']}"
