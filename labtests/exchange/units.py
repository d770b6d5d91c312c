"""Units as headings spell them, and the factors between them."""

import re

from projects.keys import tidy

from .format import Options

_KGF_N = 9.80665
_CUBE, _SQUARE = r" ?\^?[3³?]", r" ?\^?[2²?]"  # Windows-1251 has no superscripts
_KGF_CM2 = rf"(кгс?|kgf?) ?/ ?((см|cm){_SQUARE}|кв\.? ?см)"

# By quantity: each unit's name, its size, and its spellings. A compound unit stands before its parts.
_QUANTITIES: dict[str, dict[str, tuple[float, str]]] = {
    "compressibility": {
        "1/МПа": (1, r"1 ?/ ?(мпа|mpa)|(мпа|mpa) ?(\^?-1|⁻¹)"),
        "1/кПа": (1000, r"1 ?/ ?(кпа|kpa)|(кпа|kpa) ?(\^?-1|⁻¹)"),
        "см²/кгс": (100 / _KGF_N, rf"см{_SQUARE} ?/ ?кгс?"),
    },
    "stress": {
        "МПа": (1, rf"м[пp][аa]|mpa|(мн|mn) ?/ ?[мm]{_SQUARE}"),
        "кПа": (0.001, rf"[кk][пp][аa]|(кн|kn) ?/ ?[мm]{_SQUARE}"),
        "кгс/см²": (_KGF_N / 100, _KGF_CM2),
        "тс/м²": (_KGF_N / 1000, rf"тс? ?/ ?м{_SQUARE}"),
        "ГПа": (1000, r"гпа|gpa"),
        "бар": (0.1, r"бар|bar"),
        "Па": (1e-6, r"па|pa"),
    },
    "density": {
        "г/см³": (1, rf"(гр?|g) ?/ ?((с[мm]|c[мm])({_CUBE})?|куб\.? ?см)|(т|t|mg) ?/ ?[мm]{_CUBE}"),
        "кг/м³": (0.001, rf"(кг|kg) ?/ ?[мm]{_CUBE}"),
    },
    "unit weight": {"кН/м³": (1, rf"(кн|kn) ?/ ?[мm]{_CUBE}")},
    "rate": {
        "мм/мин": (1, r"мм ?/ ?мин|mm ?/ ?min"),
        "мм/ч": (1 / 60, r"мм ?/ ?ч(ас)?"),
        "м/сут": (1 / 1.44, r"м ?/ ?сут\w*"),
    },
    "volume": {"см³": (1, rf"(см|cm){_CUBE}|мл|ml"), "мм³": (0.001, rf"(мм|mm){_CUBE}")},
    "area": {"см²": (1, rf"(см|cm){_SQUARE}"), "мм²": (0.01, rf"(мм|mm){_SQUARE}")},
    "share": {"%": (0.01, r"%|проц\w*"), "д.е.": (1, r"(в )?дол\w*\.?( ?ед\w*)?|д\.? ?ед?|отн\.? ?ед|ед")},
    "temperature": {"°C": (1, r"[°º] ?[cс]|град\.? ?[cс]")},
    "angle": {"°": (1, r"[°º]|град(ус\w*)?|deg")},
    "force": {"кН": (1, r"кн|kn"), "кгс": (_KGF_N / 1000, r"кгс|kgf"), "тс": (_KGF_N, "тс"), "Н": (0.001, r"н|n")},
    "length": {"мм": (1, r"мм|mm"), "см": (10, r"см|cm"), "мкм": (0.001, r"мкм|[µμu]m"), "м": (1000, r"м|m|метр\w*")},
    "mass": {"кг": (1000, r"кг|kg"), "г": (1, r"гр?|g")},
    "time": {
        "мин": (1, r"мин(ут\w*)?|min"),
        "сут": (1440, r"сут(ки|ок)?|дн(и|ей)?|days?"),
        "с": (1 / 60, r"сек(унд\w*)?|sec|[сcs]"),
        "ч": (60, r"час(ы|ов)?|ч|h"),
    },
}
_UNITS = {name: (quantity, size) for quantity, units in _QUANTITIES.items() for name, (size, _) in units.items()}
_SPELLINGS = {name: spelling for units in _QUANTITIES.values() for name, (_, spelling) in units.items()}
_ALONE = {name: re.compile(rf"(?:{spelling})\.?", re.IGNORECASE) for name, spelling in _SPELLINGS.items()}
# A single letter is also a word or a symbol, so it is a unit only at the end, after a comma or a bracket.
_LETTERS = ("Н", "м", "г", "с", "ч")
_INSIDE = {
    name: re.compile(
        rf"(?:[,(\[_] ?| в )(?:{spelling})\.? ?[)\]]?$"
        if name in _LETTERS
        else rf"(?<![^\W\d_])(?:{spelling})(?![^\W_]|/)\.?|{'%' if name == '%' else '(?!)'}",
        re.IGNORECASE,
    )
    for name, spelling in _SPELLINGS.items()
}


def unit_named(text: str) -> str:
    """The unit that this whole text spells, or a blank."""
    text = tidy(text).strip("()[] ")
    return next((name for name, pattern in _ALONE.items() if pattern.fullmatch(text)), "")


def split_unit(heading: str) -> tuple[str, str]:
    """A heading without its unit, and the unit. Of several the last counts: «E при 0,1 МПа, кПа» is in kPa."""
    text = tidy(heading)
    found = [(match, name) for name, pattern in _INSIDE.items() for match in pattern.finditer(text)]
    if not found:
        return ("", "м") if text in ("м", "м.") else (text, "")
    match, name = max(found, key=lambda item: (item[0].end(), -item[0].start()))
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    return tidy(re.sub(r"[(\[] *[)\]]", " ", rest)).strip(" ,_([").removesuffix(" в"), name


def _known(unit: str) -> tuple[str, float]:
    return _UNITS.get(unit) or _UNITS.get(unit_named(unit) if unit else "д.е.") or (unit, 1)


def factor(unit: str, to: str) -> float | None:
    """What turns a number in `unit` into one in `to`; None if they measure different things. A blank is a fraction."""
    (quantity, size), (wanted, wanted_size) = _known(unit), _known(to)
    return size / wanted_size if quantity == wanted else None


def convert(value: float, unit: str, to: str) -> float:
    """Without binary noise: 0.205 becomes 20.5 %."""
    if (scale := factor(unit, to)) is None:
        raise ValueError(f"единица «{unit}» не подходит: нужны {to or 'доли единицы'}")
    return value if scale == 1 else float(f"{value * scale:.12g}")


def units_for(to: str) -> Options:
    """The units that can be converted to `to`, for a `Meaning`."""
    return [(name, name) for name in _QUANTITIES.get(_known(to)[0], [to])]
