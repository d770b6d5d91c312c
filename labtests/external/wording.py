"""Cells in the user's words."""

from collections.abc import Iterator, Sequence

from .dictionary import HEADINGS
from .kinds import Cells, Test, specimen_of

UNITS = {
    **{"m": "м", "mm": "мм", "kPa": "кПа", "MPa": "МПа", "GPa": "ГПа", "Mg/m3": "г/см³", "deg": "град."},
    **{"DegC": "°C", "mm/min": "мм/мин", "%/min": "%/мин", "%/hr": "%/ч", "MPa/s": "МПа/с", "1/MPa": "1/МПа"},
    **{"m2/MN": "м²/МН", "m2/yr": "м²/год"},
}


def unit(name: str) -> str:
    return UNITS.get(HEADINGS[name].unit, HEADINGS[name].unit)


def title(name: str) -> str:
    return ", ".join(filter(None, (HEADINGS[name].label, unit(name))))


def is_numeric(name: str) -> bool:
    return HEADINGS[name].form in ("M", "N", "W")


def value(name: str, text: str) -> str:
    """With the digits that the laboratory reported."""
    if not is_numeric(name):
        return {"Y": "да", "N": "нет"}.get(text, text) if HEADINGS[name].form == "YN" else text
    text = text.replace(".", ",").replace("-", "−")
    return f"{text[1:]} (принято)" if text.startswith("#") else text.replace("NP", "непластичный")


def differences(before: Sequence[Test], after: Sequence[Test]) -> Iterator[tuple[str, str, str]]:
    """What changed, before and after. The stages of a new or a removed specimen are only counted."""
    old, new = ({specimen_of(test): test for test in tests} for tests in (before, after))
    blank = Test(cells={}, rows=[])
    for key in old | new:
        prefix = f"Образец {key[0]}: " if len(old | new) > 1 else ""
        was, now = old.get(key, blank), new.get(key, blank)
        yield from changed_cells(was["cells"], now["cells"], prefix)
        if len(was["rows"]) != len(now["rows"]):
            yield f"{prefix}Строк в таблице", str(len(was["rows"])), str(len(now["rows"]))
            continue
        for position, rows in enumerate(zip(was["rows"], now["rows"], strict=True), start=1):
            yield from changed_cells(*rows, f"{prefix}Строка {position}: ")


def changed_cells(before: Cells, after: Cells, prefix: str = "") -> Iterator[tuple[str, str, str]]:
    for name in before | after:
        if before.get(name) != after.get(name):
            yield prefix + title(name), value(name, before.get(name, "—")), value(name, after.get(name, "—"))
