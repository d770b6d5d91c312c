"""The summary of normative, design and recommended values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from projects.models import Element

from ..elements.wording import PROCEDURES
from ..gost.catalogue import CATALOGUE, ENVELOPES, Characteristic
from ..gost.numbers import show
from ..spreadsheets import Cell
from . import remarks
from .description import EMPTY, PAGE_MM, Document, Line, Table, heading, label, words
from .figures import ElementFigures, Figures, Key, caption, in_order
from .models import Recommendation
from .sources import Source

TITLE = "Сводная таблица нормативных, расчётных и рекомендуемых значений"
TANGENTS = {item.tan_phi for item in ENVELOPES}  # φ says the same, and two recommended values could disagree


@dataclass(frozen=True)
class Entry:
    """One row. A recommended value stays in the summary when there are no tests behind it."""

    element: Element
    conditions: str
    code: str
    figures: Figures | None
    recommendation: Recommendation | None

    @property
    def characteristic(self) -> Characteristic:
        return CATALOGUE[self.code]

    @property
    def choice(self) -> str:
        return f"{self.code}|{self.conditions}"

    @property
    def procedure(self) -> str:
        return PROCEDURES.get(self.figures.procedure, "") if self.figures else ""

    @property
    def normative(self) -> str:
        return show(self.figures.values.get("normative") if self.figures else None, self.characteristic.step)

    @property
    def drifted(self) -> bool:
        """The normative value is no longer the one that the engineer had in view."""
        return self.recommendation is not None and self.recommendation.normative != self.normative

    @property
    def recommended(self) -> Cell:
        """With every digit that the engineer typed."""
        if self.recommendation is None:
            return EMPTY
        value = self.recommendation.value
        exponent = min(
            int(number.normalize().as_tuple().exponent) for number in (value, Decimal(self.characteristic.step))
        )
        return Cell(float(value), f"{Decimal(10) ** min(exponent, 0):f}", "strong")

    def cells(self, confidences: Sequence[float]) -> list[Cell]:
        """n, the normative value, V, and the lower and upper design values at each level."""
        known = remarks.statistics(self.figures, confidences) if self.figures else {}
        names = ["n", "normative", "variation", *(f"{side}{c}" for c in confidences for side in remarks.SIDES)]
        return [known.get(name, EMPTY) for name in names]


def entries(own: ElementFigures, recommendations: list[Recommendation]) -> list[Entry]:
    figures = {item.key: item for item in own.figures if item.accepted and item.code not in TANGENTS}
    chosen: dict[Key, Recommendation] = {
        (item.conditions, item.code): item for item in recommendations if item.element_id == own.element.pk
    }
    return [Entry(own.element, *key, figures.get(key), chosen.get(key)) for key in in_order(figures | chosen)]


def by_conditions(rows: list[Entry]) -> Iterator[tuple[str, list[Entry]]]:
    return ((caption(conditions), list(group)) for conditions, group in groupby(rows, key=lambda row: row.conditions))


def document(source: Source) -> Document:
    rows = [entries(own, source.recommendations) for own in source.elements]
    tables = [
        _values([own for own in rows if own], source.options.rules.confidences),
        _reasons([entry for own in rows for entry in own]),
        remarks.findings(source, accepted_only=True),
        remarks.excluded(source),
    ]
    notes = [source.procedure, "Рекомендуемые значения назначены инженером и не являются результатами испытаний."]
    if bare := [str(own.element) for own, found in zip(source.elements, rows, strict=True) if not found]:
        notes.append(f"Нет учтённых результатов: {', '.join(bare)}.")
    return source.document(TITLE, tables, notes, of_elements=True)


def _values(elements: list[list[Entry]], confidences: Sequence[float]) -> Table:
    design = min(17, 136 / (2 * len(confidences)))
    widths = [12, 20, 15, 9, 19, 12, *[design] * 2 * len(confidences), 17]
    widths = [widths[0], max(PAGE_MM - sum(widths), 30), *widths[1:]]
    first = [heading(title, down=2) for title in ("ИГЭ", "Характеристика", "Обозначение", "Единица", "n")]
    first += [heading("Нормативное", down=2), heading("V", down=2)]
    first += [heading(f"Расчётное, {remarks.alpha(confidence)}", 2) for confidence in confidences]
    head = [
        [*first, heading("Рекомен-\nдуемое", down=2)],
        [heading(word) for _ in confidences for word in remarks.SIDES.values()],
    ]
    lines: list[Line] = []
    for rows in elements:
        lines.append(remarks.band(rows[0].element, len(widths)))
        for title, group in by_conditions(rows):
            lines.append([label(title, len(widths), "group")])
            for entry in group:
                item = entry.characteristic
                name = ", ".join(filter(None, [item.label, entry.procedure]))
                what = [words(entry.element.name), label(name), label(item.symbol, style=""), Cell(item.unit)]
                lines.append([*what, *entry.cells(confidences), entry.recommended])
    notes = [
        "n — число определений; V — коэффициент вариации; α — доверительная вероятность. Где даны обе границы, "
        "принимают менее выгодную для расчёта."
    ]
    notes += [
        f"{mark.strip()} {text}." for mark, text in remarks.MARKS.items() if any(c.mark for row in lines for c in row)
    ]
    return Table("Сводная таблица", "Значения характеристик по ИГЭ", widths, head, lines, key_columns=2, notes=notes)


def _reasons(rows: list[Entry]) -> Table:
    lines = [
        [
            words(entry.element.name),
            label(f"{entry.characteristic.title}. {caption(entry.conditions)}"),
            entry.recommended,
            words(chosen.reason + f" (назначено при нормативном {chosen.normative})" * entry.drifted),
            words(str(chosen.author)),
        ]
        for entry in rows
        if (chosen := entry.recommendation)
    ]
    head = [heading(title) for title in ("ИГЭ", "Характеристика", "Значение", "Обоснование", "Назначил")]
    return Table("Обоснования", "Обоснование рекомендуемых значений", [14, 95, 18, 110, 36], [head], lines)
