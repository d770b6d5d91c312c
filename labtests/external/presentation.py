"""An external result as a card, as a line of a list and as a spreadsheet."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import spreadsheets
from ..charts import screen
from ..gost.numbers import show
from . import cells, figures, wording
from .dictionary import GROUPS, HEADINGS, SPECIMEN_KEY
from .kinds import KINDS, Cells
from .models import ExternalResult
from .strength import strengths

Codes = Mapping[str, Cells]
_LONG = 12  # rows, past which a table is folded
_SHOWN_ABOVE = ("_METH", "_LAB", "_PHI", "_RPHI", "_COH", "_PCOH", "_RCOH")
_SAID_ONCE = ("SPEC_DESC", "SPEC_PREP", "SHBG_CONS")  # in the first row of a set
_CODES = {
    **{"UNDISTURBED": "ненарушенное", "REMOULDED": "нарушенное", "OEDOMETER": "одометр"},
    **{"SMALL SBOX": "малый срезной прибор", "LARGE SBOX": "большой срезной прибор"},
    **{"WS": "мокрый рассев", "DS": "сухой рассев", "HY": "ареометр", "PP": "пипетка"},
    **{"UU": "НН", "UUM": "НН, многоступенчатое", "CU": "КН", "CUM": "КН, многоступенчатое"},
    **{"CD": "КД", "CDM": "КД, многоступенчатое", "UNC": "одноосное сжатие", "76G/30DEG": "конус Васильева"},
}


def _shown(name: str, text: str, legend: Codes) -> str:
    if HEADINGS[name].form != "PA" or not text:
        return wording.value(name, text)
    return ", ".join(_CODES.get(code.upper()) or legend.get(name, {}).get(code, code) for code in text.split("+"))


def _used(group: str, rows: Sequence[Cells]) -> list[str]:
    return [name for name in GROUPS.get(group, ()) if any(name in row for row in rows)]


def distinct(result: ExternalResult, suffix: str) -> str:
    """The method or the laboratory."""
    return "; ".join(filter(None, dict.fromkeys(test["cells"].get(result.kind + suffix) for test in result.tests)))


def _facts(result: ExternalResult, legend: Codes) -> list[tuple[bool, str, list[str]]]:
    """Values first. A text stands once if all specimens share it."""
    general, facts = [test["cells"] for test in result.tests], []
    for name in _used(result.kind, general):
        texts = [_shown(name, row.get(name, "—"), legend) for row in general]
        is_value = wording.is_numeric(name) and not name.startswith("SPEC")
        if not is_value and len(set(texts) - {"—"}) == 1 and name.endswith(_SAID_ONCE):
            texts = [text for text in texts if text != "—"]
        if len(set(texts)) > 1:
            facts.append((is_value, wording.title(name), texts))
        elif not name.endswith(_SHOWN_ABOVE):
            facts.append((is_value, wording.title(name), texts[:1]))
    return sorted(facts, key=lambda fact: not fact[0])


def card(result: ExternalResult, legend: Codes) -> dict[str, Any]:
    kind, tests = KINDS[result.kind], result.tests
    rows = [
        row | ({"SPEC_REF": test["cells"].get("SPEC_REF", "")} if len(tests) > 1 else {})
        for test in tests
        for row in test["rows"]
        if row
    ]
    columns = [
        [wording.title(name), *(_shown(name, row.get(name, "—"), legend) for row in rows)]
        for name in _used(kind.child, rows)
    ]
    lines = list(strengths(kind.group, tests))
    chart = figures.chart(kind.group, tests, lines)
    return {
        "result": result,
        "origin": " · ".join(filter(None, (distinct(result, "_METH") or "Метод не указан", distinct(result, "_LAB")))),
        "facts": _facts(result, legend),
        "span": len(tests),
        # A few stages with many values each fit the page better as columns.
        "table": columns if kind.child_key.endswith("_TESN") else [list(row) for row in zip(*columns, strict=True)],
        "row_count": len(rows),
        "folded": len(rows) > _LONG,
        "strengths": [
            (
                line.title,
                *(wording.value("SHBG_PHI", text or "—") for text in (line.phi, line.c)),
                *(show(value, "0.1") for value in line.fitted or (None, None)),
                len(line.points),
            )
            for line in lines
        ],
        "figures": [screen.figure(chart)] if chart else [],
        "figures_id": f"external-figures-{kind.group}",
    }


def headline(result: ExternalResult) -> str:
    kind, parts = KINDS[result.kind], []
    rows = [row for test in result.tests for row in (test["cells"], *test["rows"])]
    for name in kind.headline:
        if texts := dict.fromkeys(wording.value(name, row[name]) for row in rows if name in row):
            unit = (
                wording.unit(name) if cells.number(next(row[name] for row in rows if name in row)) is not None else ""
            )
            parts.append(f"{HEADINGS[name].label}: {' / '.join(texts)}\xa0{unit}".rstrip())
    return "; ".join(parts)


def workbook(results: Iterable[ExternalResult]) -> bytes:
    """A sheet for each group, with numbers as numbers."""
    groups: dict[str, list[tuple[ExternalResult, Cells]]] = {}
    for result in results:
        for test in result.tests:
            groups.setdefault(result.kind, []).append((result, test["cells"]))
            key = {name: text for name, text in test["cells"].items() if name in SPECIMEN_KEY}
            for row in test["rows"]:
                groups.setdefault(KINDS[result.kind].child, []).append((result, key | row))
    book = spreadsheets.Book()
    for kind in KINDS.values():
        for group in (kind.group, kind.child):
            if group in groups:
                _sheet(book, group, kind.title, groups[group])
    return book.finish()


def _sheet(book: spreadsheets.Book, group: str, title: str, rows: list[tuple[ExternalResult, Cells]]) -> None:
    names, cell = _used(group, [row for _, row in rows]), spreadsheets.Cell
    titles = ["Проба", "Выработка", "Глубина, м", *(f"{wording.title(name)}\n{name}" for name in names)]
    widths = [20, 14, 11, *(14 if wording.is_numeric(name) or name in SPECIMEN_KEY else 30 for name in names)]
    sheet = book.sheet(f"{group} {title}", widths, "Внешние результаты")
    sheet.add([cell(f"{title}. Внешние результаты: методы указаны в строках", style="title", across=len(titles))], 20)
    sheet.add((cell(text, style="head") for text in titles), 64)
    sheet.freeze(1, 1)
    for result, row in rows:
        sample = result.sample
        values = [cell(sample.number, style="text"), cell(str(sample.borehole), style="text"), cell(sample.depth_m)]
        for name in names:
            text = row.get(name, "")
            value = cells.number(text) if wording.is_numeric(name) else None
            values.append(cell(wording.value(name, text), style="text") if value is None else cell(value))
        sheet.add(values)
    sheet.page.autofilter(1, 0, sheet.row - 1, len(titles) - 1)
