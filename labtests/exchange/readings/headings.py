"""The inputs of a method that a table can hold, and the headings by which people name them."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from projects.keys import fold, tidy

from ... import markup
from ...gost.fields import Input
from ...gost.methods import METHODS
from .. import units

SPECIMEN, SAMPLE, DATE = "specimen", "sample", "date"
SERVICE = {SPECIMEN: "Номер образца", SAMPLE: "Номер пробы", DATE: "Дата отсчёта"}
BOUNDS = ("от", "до")

_NO = "(номер|n|no)"
_SERVICE_WORDS = {
    SPECIMEN: rf"({_NO} )?(образ(ец|ца)|обр|опыта?|specimen|кольц[оа] прибора)( {_NO})?",
    SAMPLE: rf"({_NO} )?проб[аы]( {_NO})?|лаб\w* {_NO}( пробы)?|sample( {_NO}| id)?",
    DATE: "дата( отсчета| замера)?|date",
}
_MOVE = "(деформация|перемещение|смещение)"
_AXIAL = rf"(абсолютная )?((вертикальная|вертикальное|верт|осевая|осевое|продольная) )?{_MOVE}( образца)?"
_AXIAL += "|(vertical |axial )?(deformation|displacement)"
_FORCE = "(нагрузка|сила|усилие)"
_NORMAL = r"((вертикальн|нормальн)\w+ |верт )?давление( на образец)?|(вертикальное|нормальное) напряжение"
_NORMAL += "|(vertical |normal )?(pressure|press|stress)"
# By the key without its table, or by the field's name, as a whole heading without its unit and symbol.
_WORDS = {
    "time": r"время( (от|с) (начала|момента).*| (опыта|испытания|отсчета|замера|суток))?|продолжительность"
    "|дата( и)? время|(elapsed )?time|date ?time|timestamp",
    "pressure_mpa": rf"{_NORMAL}|нагрузка|напряжение|ступень( давления| нагрузки)?",
    "stress_mpa": "напряжение|stress",
    "normal_stress_mpa": _NORMAL,
    "normal_force_kn": rf"(вертикальн|нормальн)\w+ {_FORCE}|normal (force|load)",
    "settlement_mm": rf"{_AXIAL}|осадка( образца)?|settlement",
    "axial_displacement_mm": _AXIAL,
    "displacement_mm": rf"(горизонтальн\w+ |сдвигов\w+ )?{_MOVE}( среза| сдвига)?|сдвиг"
    "|(shear |horizontal )?(displacement|deformation)",
    "shear_force_kn": rf"((горизонтальн|срезающ|сдвигающ|касательн)\w+ )?{_FORCE}( среза| сдвига)?|shear (force|load)",
    "shear_stress_mpa": "(касательное|сдвигающее|срезающее) напряжение|напряжение (среза|сдвига)|shear (stress|press)",
    "specimen.shear_stress_mpa": "сопротивление( грунта)? (срезу|сдвигу)",
    "force_kn": rf"((осев|вертикальн)\w+ )?{_FORCE}|(axial |vertical )?(force|load)",
    "deviator_mpa": "девиатор( напряжений)?|deviator( stress)?",
    "pore_pressure_mpa": "поровое( давление)?|pore (pressure|press)",
    "cell_pressure_mpa": "(всестороннее|боковое) давление|давление обжатия|(cell|confining) (pressure|press)",
    "apparatus_correction_mm": "(тарировочная )?поправка( на деформацию прибора)?|тарировка|деформация прибора",
    "temperature_c": "температура( образца)?|temperature|temp",
    "height_mm": "(начальная )?высота( образца| кольца)?|(sample |specimen )?height",
    "diameter_mm": "(начальный )?диаметр( образца| кольца)?|(sample |specimen )?diameter",
    **{
        f"gauge_{n}_mm": rf"((показания?|отсчеты? по) )?(индикатор[ау]?|датчик[ау]?|ич|gauge|dial) ?({_NO} ?)?{n}"
        for n in range(1, 5)
    },
}
_LATIN = str.maketrans("aceopxykmhtbё", "асеорхукмнтве")


@dataclass(frozen=True)
class Field:
    """An input as a column or a row of a table. A range takes two."""

    group: str
    key: str
    item: Input
    bound: int | None = None

    @cached_property
    def name(self) -> str:
        return ".".join([self.group, self.key, *([] if self.bound is None else [str(self.bound)])])

    @cached_property
    def label(self) -> str:
        return self.item.label + ("" if self.bound is None else f" {BOUNDS[self.bound]}")

    @cached_property
    def title(self) -> str:
        symbol = self.item.symbol if self.bound is None else ""
        return f"{self.label} {symbol}".strip() + (f", {self.item.unit}" if self.item.unit else "")

    @cached_property
    def is_time(self) -> bool:
        return self.group == "readings" and "time_" in self.key

    @cached_property
    def own_headings(self) -> tuple[str, ...]:
        return markup.plain(self.title), *[self.key] * (self.bound is None)

    @cached_property
    def synonyms(self) -> re.Pattern[str]:
        keys = "time" if self.is_time else self.key.removeprefix(f"{self.item.table}_"), self.name
        return re.compile("|".join(_WORDS.get(key, "(?!)") for key in keys))


@cache
def fields_of(method: str, group: str) -> tuple[Field, ...]:
    return tuple(
        Field(group, key, item, bound)
        for key, item in METHODS[method].inputs(group).items()
        if item.kind != "table"
        for bound in ((0, 1) if item.kind == "range" else (None,))
    )


@cache
def columns_of(method: str, table: str) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(method, "readings") if field.item.table == table)


@lru_cache(4096)
def words(text: str) -> str:
    """Lower case, no punctuation, and no Latin letters astray in Russian words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", markup.plain(tidy(text)).replace("№", " номер "))
    found = re.findall(r"[^\W_]+", spaced.lower())
    return " ".join(word.translate(_LATIN) if re.search("[а-яё]", word) else word for word in found)


@lru_cache(4096)
def split(heading: str) -> tuple[str, str]:
    """A heading's words and its unit. What stands in a unit's place is returned even if no such unit is known."""
    text = tidy(heading)
    match = re.fullmatch(r"(.+?)(?:, ?(?!\d)([^,]+)|, ([×x*]? ?(?:0[.,]0|10).*)| ?[(\[]([^()\[\]]+)[)\]])", text)
    tail = (match[2] or match[3] or match[4]) if match else ""
    if match and (unit := units.unit_named(tail.removeprefix("в "))):
        return match[1], unit
    if match and tail and (re.search("[/·*×:]|^дел|^x?0[.,]|^10", tail) or tail in ("л", "лет", "мс", "ms")):
        return match[1], tail
    return units.split_unit(text)


def service_of(heading: str) -> str:
    return next((key for key, pattern in _SERVICE_WORDS.items() if re.fullmatch(pattern, words(heading))), "")


def recognise(heading: str, fields: tuple[Field, ...]) -> tuple[Field, str] | None:
    """The one field that a heading names, and the unit that it states. Its own title counts before other words."""
    if field := next((field for field in fields if heading in field.own_headings), None):
        return field, field.item.unit
    name, unit = split(heading)
    for test in (_is_label, _is_synonym, _is_symbol):
        found = [field for field in fields if test(name, field) and _may_measure(unit, field.item.unit)]
        found = [field for field in found if not _is_another(name, field)]
        if len(found) > 1:
            exact = [field for field in found if field.item.unit == unit]
            found = exact or [field for field in found if field.group == "readings"]
        if found and (len(found) == 1 or all(field.is_time for field in found)):
            return found[0], unit
    return next(((field, "") for field in fields if not field.item.unit and words(heading) == words(field.label)), None)


def _is_another(name: str, field: Field) -> bool:
    """«Δp» is a step of the pressure, «Давление u» is in the pores and «√t» is no time; «Δh» is the deformation."""
    if field.item.unit == "МПа" and "u" in words(name).split() and "u" not in field.item.symbol:
        return True
    return (field.is_time or field.item.unit == "МПа") and any(
        sign in name and sign not in field.title for sign in "Δ∆√"
    )


def _may_measure(unit: str, to: str) -> bool:
    """A unit that is missing or unknown is asked about later."""
    return not units.unit_named(unit) or units.factor(unit, to) is not None


@lru_cache(4096)
def _forms(name: str, symbol: str) -> tuple[str, str]:
    """With and without the symbol, which may also be spelled otherwise than ours."""
    text, symbol = words(name), words(symbol)
    if symbol and _folded(text).endswith(f" {_folded(symbol)}"):
        return text, text[: -len(symbol) - 1]
    return text, text if symbol[-1:].isdigit() else re.sub(r"(?<=[а-я]) [a-zα-ω]{1,2}$", "", text)


@lru_cache(4096)
def _folded(text: str) -> str:
    return fold(words(text))


def _is_label(name: str, field: Field) -> bool:
    return words(field.label) in _forms(name, field.item.symbol)


def _is_synonym(name: str, field: Field) -> bool:
    return any(map(field.synonyms.fullmatch, _forms(name, field.item.symbol)))


def _is_symbol(name: str, field: Field) -> bool:
    return bool(field.item.symbol) and field.bound is None and _folded(name) == _folded(field.item.symbol)
