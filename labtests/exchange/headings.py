"""What a statement's column headings mean. A heading that is not known for certain is left unread."""

import math
import re
from dataclasses import dataclass

from projects.keys import fold, tidy

_OF_SOIL = r"( грунта| грунтов| породы)?"
_OF_SAMPLE = r"( (пробы|проб|образца|образцов|монолита))?"
_NUMBER = r"(номер|n)"
_HOLE = r"(выработк[аи]|скважин[аы]|скв|шурфа?)"
_DEPTH = rf"(глубина|интервал( глубин)?)( (отбора|опробования|взятия))?{_OF_SAMPLE}"
_LIMIT = r"(влажность( грунта)? )?(на )?(границ[аеы]|предел[ае]?) "

_WORDS = {
    "number": rf"лаб(ораторный)? {_NUMBER}{_OF_SAMPLE}"
    rf"|{_NUMBER} (пробы|образца|лаб(ораторный)?)|проба|образец|шифр (пробы|образца)",
    "borehole": rf"((наименование|{_NUMBER})( и {_NUMBER})? )?{_HOLE}( {_HOLE})?( {_NUMBER})?",
    "depth": rf"{_DEPTH}( от)?",
    "depth_to": rf"({_DEPTH} до|низ интервала)",
    "element": rf"({_NUMBER} )?(игэ|ргэ|инженерно ?геологическ\w+ элемента?)( (игэ|ргэ))?( {_NUMBER})?",
    "description": r"(наименование|описание|название) (грунта|грунтов|породы)( по гост.*)?|грунт|описание",
    "structure": rf"(сложение|структура){_OF_SOIL}{_OF_SAMPLE}",
    "sampled_on": rf"дата отбора{_OF_SAMPLE}",
    "received_on": rf"дата (поступления|получения|приема){_OF_SAMPLE}",
    "w_pct": rf"((природная|естественная) )?влажность{_OF_SOIL}( (природная|естественная|прир|ест))?",
    "w_l_pct": rf"{_LIMIT}текучести|влажность текучести",
    "w_p_pct": rf"{_LIMIT}(раскатывания|пластичности)|влажность раскатывания",
    "rho_g_cm3": rf"((природная|естественная) )?плотность( влажного)?{_OF_SOIL}"
    r"( (природная|естественная|природного сложения))?",
    "rho_s_g_cm3": rf"плотность( минеральных| твердых)? частиц{_OF_SOIL}",
    "i_r_pct": r"(относительное )?содержание (органики|органического вещества|органических веществ)",
    "rho_d_g_cm3": r"плотность (сухого грунта|скелета( грунта)?)",
    "n_pct": rf"пористость{_OF_SOIL}",
    "e": r"коэф\w* пористости",
    "s_r": r"(коэф\w*|степень) водонасыщения|степень влажности",
    "i_p_pct": r"число пластичности",
    "i_l": r"показатель (текучести|консистенции)",
}
# In the Symbol font ρ is typed as r, and so it comes out of many spreadsheets.
_SYMBOLS = {
    **{"w": "w_pct", "we": "w_pct", "w0": "w_pct", "wl": "w_l_pct", "wp": "w_p_pct"},
    **{"ρ": "rho_g_cm3", "r": "rho_g_cm3", "ρs": "rho_s_g_cm3", "rs": "rho_s_g_cm3"},
    **{"ρd": "rho_d_g_cm3", "rd": "rho_d_g_cm3", "sr": "s_r", "ip": "i_p_pct", "il": "i_l"},
}
_UNITS = {
    "%": r"%|проц\w*",
    "д.е.": r"\bд\.? ?ед?\b\.?|\bдол\w*\.? ?(ед\w*)?\.?|\bед\b\.?",
    "г/см³": r"\b(г ?/ ?(см|куб\.? ?см)|т ?/ ?м|g/cm) ?\^?[3³]?",
    "кг/м³": r"\b(кг ?/ ?м|kg/m) ?\^?[3³]?",
    "кН/м³": r"\bкн ?/ ?м ?\^?[3³]?",
    "м": r"\bм\b",
    "см": r"\bсм\b",
}
_SATURATED = re.compile(
    r"(после|при( полном)?) (водонасыщени|замачивани|насыщени)\w+( водой)?"
    r"|(в )?(водонасыщенн|замоченн)\w+( состояни\w+)?"
)
_NATURAL = re.compile(r"при (природной|естественной) влажности|в (природном|естественном) состоянии")
_OTHER_STATE = re.compile(r"после (опыта|испытани|уплотнени|набухани|среза)|оптимальн|максимальн|рыхлом|плотном")
_FRACTION = re.compile(
    r"(>|<|более|больше|свыше|менее|меньше)? ?(\d+(?:[.,]\d+)?)(?: ?[-–—] ?(\d+(?:[.,]\d+)?))?,? ?(?:мм)?"
)
_SYMBOL = re.compile(r"[a-zρ][a-z0-9_]{0,2}")


@dataclass(frozen=True)
class Words:
    """One cell of a heading, taken apart."""

    words: str
    symbol: str
    unit: str
    saturated: bool

    @classmethod
    def of(cls, cell: object) -> "Words":
        text = re.sub(r"(?<=[а-я])- ?(?=[а-я])", "", tidy(str(cell)).replace("№", " номер ").replace("_", " ").lower())
        text = re.sub(r"\w*[а-яё]\w*", lambda word: fold(word[0]), text)
        unit = ""
        for name, pattern in _UNITS.items():
            text, found = re.subn(pattern, " ", text)
            unit = unit or (name if found else "")
        text, saturated = _SATURATED.subn(" ", text)
        tokens = re.findall(r"\w+", _NATURAL.sub(" ", text))
        symbol = tokens.pop() if tokens and _SYMBOL.fullmatch(tokens[-1]) else ""
        if symbol and tokens and tokens[-1] in ("w", "ρ", "r", "i", "s"):
            symbol = tokens.pop() + symbol
        return cls(" ".join(tokens), symbol, unit, bool(saturated))


def field_named(words: str) -> str | None:
    return next((name for name, pattern in _WORDS.items() if re.fullmatch(pattern, words)), None)


def meaning(stack: list[Words]) -> str | None:
    """The field of a column whose heading is `stack`, from the top row down."""
    phrases = [cell.words for cell in stack if re.search("[а-я]{2}", cell.words)]
    if any(map(_OTHER_STATE.search, phrases)):
        return None
    by_symbol = next((_SYMBOLS.get(cell.symbol) for cell in reversed(stack) if cell.symbol), None)
    if not phrases:
        return by_symbol if not any(cell.words for cell in stack) else None
    by_words = field_named(" ".join(phrases[-2:])) or field_named(phrases[-1])
    if phrases[-1] in ("влажность", "плотность") and any(cell.symbol for cell in stack):
        # The word alone covers several columns; only the symbol tells them apart.
        return by_symbol
    return by_words


def fraction(text: str) -> tuple[float, float] | None:
    """The sizes in «> 10 мм», «0,5-0,25» or «менее 0,002», the lower first."""
    match = _FRACTION.fullmatch(tidy(text).lower())
    if match is None or bool(match[1]) == bool(match[3]):
        return None
    size = float(match[2].replace(",", "."))
    other = float(match[3].replace(",", ".")) if match[3] else 0.0 if match[1] in ("<", "менее", "меньше") else math.inf
    return min(size, other), max(size, other)
