"""One cell of a heading, taken apart: its words, symbol and unit, and the conditions that it names."""

import re
from dataclasses import dataclass
from functools import lru_cache

from projects.keys import fold, tidy

from ..units import split_unit, unit_named

# A title that names both states tells neither.
_STATES = {
    "": r"((в|при) )?(природн|естественн)\w+( влажности| состоянии)? и ((в|при|после) )?(водонас|зам)\w+"
    r"( состояни\w+)?",
    "saturated": r"\b(после|при|с|в условиях)( полн\w+| предварительн\w+)? (водонасыщени|замачивани|насыщени)\w+"
    r"( водой)?|^(полное )?(водонасыщение|замачивание)$|под водой|\bнасыщенн\w+ водой"
    r"|(в )?\b(водонасыщенн|замоченн)\w+( состояни\w+)?|\b(водонас(ыщ)?|(?<!ых )вод|замоч|зам)\b",
    "natural": r"(при )?(природной|естественной) влажности|в (природном|естественном) состоянии"
    r"|(природное|естественное) состояние|\b(без|до) (замачивания|водонасыщения)"
    r"|(в )?не(водонасыщенн|замоченн)\w+( состояни\w+)?",
    "air_dry": r"(в )?(воздушно ?)?сухо[ме] состояни[ие]",
}
_SCHEMES = {
    "quick": r"неконсолидир\w+( недренир\w+| быстр\w+)?|\bнн\b|\buu\b|(?<!ый )\bбыстр\w+",
    "undrained": r"консолидированно ?недренир\w+",
    "drained": r"консолидированно ?дренир\w+|\bкд\b|\bcd\b",
    "consolidated": r"консолидированн(ый|ом|ого|ая|ой|ое)( медленн\w+)?|медленн\w+",
}
_TESTS = {
    "shear": r"(одноплоскостн\w+ )?\b(срез|сдвиг)[ае]?\b",
    "three_axes": r"трехосн\w+( сжати\w+)?|стабилометр\w*",
    "compression": r"\bкомпресси[яию]\b|компрессионн(ое|ого|ом|ых|ые)( сжати\w+)?",
}
_FILLERS = re.compile(r"\b(по (данным|результатам|схеме)|испытани\w+|схем[аые]|метод\w*)\b")
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_STRESS_UNIT = r"(м[пp][аa]|mpa|[кk][пp][аa]|кгс? ?/ ?см ?[2²?]?)"
_LOAD = r"(?:(?:нормальн|вертикальн|боков|всесторонн)\w+ )?(?:давлени|нагрузк|напряжени|обжати)\w+"
_SIGN = r"(?:σ[3n]?|\b[pр]\b|\?)"
_RANGE = re.compile(
    rf"(?:(?:в |для )?(?:интервал|диапазон)\w* |при )?(?:давлений |нагрузок |напряжений |{_LOAD} )?(?:{_SIGN} ?=? ?)?"
    rf"(?:от )?(?<![\d.,]){_NUMBER} ?(?:[-–—÷…]|\.\.\.?|до) ?{_NUMBER} ?{_STRESS_UNIT}?"
)
_PRESSURE = re.compile(
    rf"(?:(?:при|под) (?:{_LOAD} )?(?:{_SIGN} ?=? ?)?|{_SIGN} ?= ?|^){_NUMBER}(?![\d.,]*\d) ?{_STRESS_UNIT}?"
)
_LOADS_BELOW = re.compile(
    rf"(?:при|под|в интервале) (?:(?:{_LOAD}|нагрузок)(?: {_SIGN})?|{_SIGN})(?:[, (]*{_STRESS_UNIT})?"
)
_LATIN = str.maketrans("есокрдху", "ecokpdxy")
_NOT_SYMBOLS = ("до", "от", "на", "по", "и", "в")


@dataclass(frozen=True)
class Words:
    words: str
    symbol: str
    capital: bool  # tells E from e
    unit: str
    state: str
    test: str
    scheme: str
    loads: tuple[float, ...]  # a pressure, or the ends of a range
    load_unit: str


def _take(text: str, patterns: dict[str, str]) -> tuple[str, str]:
    """The text without the first of these that it names. A second stays, and makes the heading unknown."""
    for name, pattern in patterns.items():
        rest, found = re.subn(pattern, " ", text)
        if found:
            return rest, name
    return text, ""


def _loads(text: str) -> tuple[str, tuple[float, ...], str]:
    for pattern in (_RANGE, _PRESSURE, _LOADS_BELOW):
        if match := pattern.search(text):
            *numbers, unit = match.groups()
            rest = f"{text[: match.start()]} {text[match.end() :]}"
            return rest, tuple(float(number.replace(",", ".")) for number in numbers), unit_named(unit or "")
    return text, (), ""


def _symbol(tokens: list[str]) -> str:
    """Takes it off the end. People type its letters in either alphabet, and an index apart."""
    parts: list[str] = []
    while tokens and tokens[-1] not in _NOT_SYMBOLS:
        latin = "ν" if tokens[-1] == "мю" else tokens[-1].translate(_LATIN)
        if re.search("[а-я]", latin) or len(latin) > 5 or (len(tokens[-1]) > 4 and latin != tokens[-1]):
            break
        parts.insert(0, latin)
        tokens.pop()
    return "".join(parts)


@lru_cache(4096)
def words_of(cell: str) -> Words:
    text = tidy(cell).replace("№", " номер ").replace("_", " ").lower().replace("ё", "е")
    text = re.sub(r"(?<=[а-я])- ?(?=[а-я])", "", text)
    text = re.sub(r"\w*[а-я]{2}\w*", lambda word: fold(word[0]), text)
    text = re.sub(r"\bне (?=водонас|замоч|консолид|дренир|наруш)", "не", text)
    text, loads, load_unit = _loads(text)
    text, unit = split_unit(text)
    text = " ".join(re.findall(r"\w+", re.sub(r"\bno\b", "номер", text)))
    text, state = _take(text, _STATES)
    text, scheme = _take(text, _SCHEMES)
    text, test = _take(text, _TESTS)
    tokens = _FILLERS.sub(" ", text).split()
    symbol = _symbol(tokens)
    if (test or scheme) and tokens and tokens[-1] in ("при", "на", "по"):
        tokens.pop()
    capital = bool(re.search(r"\b[EЕ]\b", cell))
    return Words(" ".join(tokens), symbol, capital, unit, state, test, scheme, loads, load_unit)
