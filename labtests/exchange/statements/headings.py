"""What column headings mean. A heading that is not known for certain is left unread."""

import math
import re
from collections.abc import Sequence

from projects.keys import tidy

from ...gost.methods.reported import STATELESS
from ..cells import as_date, before_excel
from ..units import convert, factor
from .senses import MECHANICAL, PHYSICAL, Sense, implied_test
from .words import Words

_OF_SOIL = r"( грунта| грунтов| породы)?"
_OF_SAMPLE = r"( (пробы|проб|образца|образцов|монолита))?"
_NUMBER = r"(номер( номер)?|n)"
_HOLE = r"(выработк[аи]|скважин[аы]|скв|шурфа?)"
_DEPTH = rf"(глубина|глуб|интервал( глубин)?)( (отбора|опробования|взятия))?{_OF_SAMPLE}"
_LAYER = r"(глубина|интервал)( залегания( слоя)?| слоя)"
_LIMIT = r"(влажность( грунта)? )?(на )?(границ[аеы]|предел[ае]?) "
_MODULUS = r"модуль( общей)?( деформации)?"
_FRICTION = r"(внутр\w* )?трения"
_ELEVATION = r"(абс\w* )?отм(етка)?"

_WORDS = {
    "number": rf"лаб(ораторный)?( {_NUMBER}{_OF_SAMPLE})?"
    rf"|{_NUMBER} (пробы?|образца|образцов|монолита|лаб(ораторный)?( пробы)?)"
    rf"|(проба|образец)( {_NUMBER})?|шифр (пробы|образца)",
    "borehole": rf"((наименование|{_NUMBER})( и {_NUMBER})? )?{_HOLE}( {_HOLE})?( {_NUMBER})?",
    "depth": rf"{_DEPTH}( от)?|от|верх интервала",
    "depth_to": rf"({_DEPTH} )?до|низ интервала",
    "element": rf"({_NUMBER} )?(игэ|ргэ|инженерно ?геологическ\w+ элемента?)( (игэ|ргэ))?( {_NUMBER})?",
    "description": r"(наименование|описание|название) (грунта|грунтов|породы|пород|слоя)( по гост.*)?|грунт"
    r"|(литологическое )?описание",
    "structure": rf"(сложение|структура){_OF_SOIL}{_OF_SAMPLE}",
    "sampled_on": rf"дата отбора{_OF_SAMPLE}",
    "received_on": rf"дата (поступления|получения|приема){_OF_SAMPLE}",
    "elevation_m": rf"{_ELEVATION} устья( {_HOLE})?",
    "depth_m": rf"глубина ({_HOLE}|бурения|проходки|забоя)|забой",
    "water_level_m": r"(установившийся )?(угв|упв|уровень (воды|(грунтовых|подземных) вод))"
    r"( от устья| установившийся)?",
    "drilled_on": r"дата (окончания )?(бурения|проходки)",
    "top": rf"(глубина )?кровл[яи]( слоя)?|{_LAYER}( от)?",
    "bottom": rf"(глубина )?(залегания )?подошв[аы]( слоя)?|{_LAYER} до|подошва( слоя)? глубина",
    "thickness": r"(мощность|толщина)( слоя)?",
    "w_pct": rf"((природная|естественная|прир|ест) )?влажность{_OF_SOIL}( (природная|естественная|прир|ест))?",
    "w_l_pct": rf"{_LIMIT}текучести|влажность текучести|верхн\w+ (предел|граница) пластичности",
    "w_p_pct": rf"{_LIMIT}(раскатывания|пластичности)|влажность раскатывания|нижн\w+ (предел|граница) пластичности",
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
    "c_mpa": rf"(уд\w* )?сцепление{_OF_SOIL}",
    "phi_deg": rf"угол {_FRICTION}",
    "tan_phi": rf"(коэф\w*|тангенс угла) {_FRICTION}",
    "tau_mpa": r"сопротивление( грунта)? (срезу|сдвигу)|(касательное|срезающее|сдвигающее) (напряжение|усилие)",
    "cu_mpa": r"недренированная прочность|сопротивление недренированному сдвигу",
    "e_mpa": _MODULUS + _OF_SOIL,
    "e50_mpa": rf"секущий {_MODULUS}",
    "e_oed_mpa": rf"одометрический {_MODULUS}|{_MODULUS} одометрический",
    "e_k_mpa": rf"компрессионный {_MODULUS}|{_MODULUS} компрессионный",
    "m0_per_mpa": r"коэф\w* сжимаемости",
    "nu": r"коэф\w* (пуассона|поперечной деформации)",
    "rc_mpa": r"(предел прочности|прочность) (на одноосное сжатие|при одноосном сжатии|на сжатие)",
    "k_sof": r"коэф\w* размягчаемости",
    "eps_sw0": r"(относительное )?(свободное набухание|набухание без нагрузки)",
    "eps_sw": r"(относительное )?набухание( под нагрузкой)?|относительная деформация набухания",
    "p_sw_mpa": r"давление набухания",
    "eps_sl": r"относительная (просадочность|деформация просадочности)",
    "p_sl_mpa": r"начальное (просадочное давление|давление просадочности)",
}
# On a sheet of boreholes these need no further words.
_OF_HOLES = {"elevation_m": rf"{_ELEVATION}|высота", "drilled_on": "дата"}
# In the Symbol font ρ is typed as r, and so it comes out of many spreadsheets.
_SYMBOLS = {
    symbol: field
    for field, symbols in {
        **{"w_pct": "w we w0 wo wn", "w_l_pct": "wl", "w_p_pct": "wp", "i_p_pct": "ip", "i_l": "il", "s_r": "sr"},
        **{"rho_g_cm3": "ρ r ρ0 ρe ρn", "rho_s_g_cm3": "ρs rs", "rho_d_g_cm3": "ρd rd", "i_r_pct": "ir iom"},
        **{"c_mpa": "c", "phi_deg": "φ ϕ", "tan_phi": "tgφ tanφ tgϕ tg tgf tgj", "tau_mpa": "τ", "cu_mpa": "cu su"},
        **{"e_mpa": "e e0", "e50_mpa": "e50", "e_oed_mpa": "eoed", "e_k_mpa": "ek", "m0_per_mpa": "m0 mo", "nu": "ν"},
        **{"rc_mpa": "rc", "k_sof": "ksof", "eps_sw0": "εsw0", "eps_sw": "εsw", "p_sw_mpa": "psw"},
        **{"eps_sl": "εsl", "p_sl_mpa": "psl", "x_m": "x", "y_m": "y"},
    }.items()
    for symbol in symbols.split()
}
_DENSITIES = {"p": "rho_g_cm3", "ps": "rho_s_g_cm3", "pd": "rho_d_g_cm3", "": "rho_g_cm3"}
# The words for the first of each cover the others too; only the symbol tells them apart.
_FAMILIES = {"w_pct": ("w_pct", "w_l_pct", "w_p_pct"), "rho_g_cm3": ("rho_g_cm3", "rho_d_g_cm3", "rho_s_g_cm3")}
_BELOW_MOUTH = ("top", "bottom", "depth", "depth_to", "depth_m", "water_level_m")
_NARROWER = {
    "e_mpa": ("e50_mpa", "e_oed_mpa", "e_k_mpa"),
    "eps_sw": ("eps_sw0",),
    "phi_deg": ("tan_phi",),
    "c_mpa": ("cu_mpa",),
}
_GROUP = re.compile(
    r"((физическ|физикомеханическ|механическ|прочностн|деформационн)\w+( и)? )+(свойства|характ\w+|показатели)"
    rf"{_OF_SOIL}|(характеристики|показатели|свойства){_OF_SOIL}|(пределы )?пластичност[ьи]|координат[аы]"
)
_NATURAL = re.compile(r" ?\b(природн\w+|естественн\w+|прир|ест)\b")
# Not a sample's own result, or not of the state or the method that its name would suggest.
_OTHER = re.compile(
    r"после\b|оптимальн|максимальн|рыхлом|плотном|норматив|расчетн|рекоменд|остаточн|плашк|повторн|разгрузк|штамп"
    r"|прессиометр|зондиров|крыльчат|мерзл|оттаива|\bнарушенн|\bпаст[аые]|\bпо (сп|снип)\b|\bсредн"
    r"|заполнител|стандартн\w+ уплотнени|\bконечн|в конце|гигроскоп|^(?!коэф|степень).*(насыщ|замач|замоч)"
)
_FRACTION = re.compile(
    r"(>|<|более|больше|свыше|менее|меньше)? ?(\d+(?:[.,]\d+)?)(?: ?[-–—÷…] ?(\d+(?:[.,]\d+)?))?,? ?(?:мм)?"
)


def field_named(words: str, known: dict[str, str] = _WORDS) -> str | None:
    return next((name for name, pattern in known.items() if re.fullmatch(pattern, words)), None)


def field_of_hole(stack: Sequence[Words]) -> str | None:
    return field_named(" ".join(cell.words for cell in stack if cell.words), _OF_HOLES)


def unit_of(stack: Sequence[Words]) -> str:
    return next((cell.unit for cell in reversed(stack) if cell.unit), "")


def sense_of(own: Sequence[Words], above: Sequence[Words]) -> Sense | None:
    """`own` is a column's heading from the top down. The titles `above` it give only conditions."""
    stack = [*above, *own]
    field = None if any(_OTHER.search(cell.words) for cell in stack) else _field(own)
    if field in _BELOW_MOUTH and any(re.search(r"\bотм", cell.words) for cell in stack):
        return None
    if field in (*MECHANICAL, *PHYSICAL) and any(map(_has_multiplier, own)):
        return None
    if field in PHYSICAL and any(re.match("набухани|усадк", cell.words) for cell in stack):
        return None
    if field in MECHANICAL:
        return _mechanical(str(field), stack, unit_of(own))
    if field is None or any(cell.loads or cell.test or cell.scheme for cell in own if field in PHYSICAL):
        return None
    sense = Sense(field, state_of(stack) or "natural") if field in PHYSICAL else Sense(field)
    return sense if sense.is_possible else None


def _has_multiplier(cell: Words) -> bool:
    """Of «10⁵ Па» or «0,1 МПа» the figures are left in the symbol."""
    return cell.symbol not in _SYMBOLS and sum(map(str.isdigit, cell.symbol)) > 1


def state_of(stack: Sequence[Words]) -> str:
    return next((cell.state for cell in reversed(stack) if cell.state), "")


def _field(stack: Sequence[Words]) -> str | None:
    phrases = [cell.words for cell in stack if cell.words and not _GROUP.fullmatch(cell.words)]
    marked = next((cell for cell in reversed(stack) if cell.symbol), None)
    symbol, unit = marked.symbol if marked else "", unit_of(stack)
    by_symbol = _SYMBOLS.get(symbol)
    if phrases[-1:] in (["влажность"], ["плотность"]) and symbol:
        return by_symbol or _DENSITIES.get(symbol) if phrases[-1] == "плотность" else by_symbol
    joined = " ".join(phrases[-2:])
    by_words = field_named(joined) or (field_named(phrases[-1]) if len(phrases) > 1 else None)
    if (
        by_words in ("depth", "depth_to")
        and len(phrases) > 1
        and not field_named(joined)
        and phrases[-1] in ("от", "до")
    ):
        return None
    stateless = _NATURAL.sub("", joined).strip()
    if by_words is None and (named := field_named(stateless)) in MECHANICAL:
        by_words = named
    if stateless:
        return by_words and _with_symbol(by_words, symbol)
    if by_symbol == "e_mpa" and not factor(unit or "д.е.", "МПа") and not (marked and marked.capital and not unit):
        return "e" if symbol == "e" else None
    if by_symbol == "cu_mpa" and not factor(unit or "д.е.", "МПа"):  # also the coefficient of uniformity
        return None
    return by_symbol or (_DENSITIES.get(symbol) if symbol and unit and factor(unit, "г/см³") else None)


def _with_symbol(field: str, symbol: str) -> str | None:
    """A symbol may narrow the words, as Ek does «модуль деформации», or show that they mean something else."""
    if field in _FAMILIES:
        meant = _SYMBOLS.get(symbol) or _DENSITIES.get(symbol)
        return field if not symbol else meant if meant in _FAMILIES[field] else None
    named = _SYMBOLS.get(symbol, field)
    if named in _NARROWER.get(field, ()):
        return named
    if field in MECHANICAL:
        other = named != field and named in MECHANICAL and not (named == "e_mpa" and field in _NARROWER["e_mpa"])
        # Another modulus, a residual value, a design value such as cII, or the relative compressibility.
        return None if other or (symbol not in _SYMBOLS and re.fullmatch(r"e.+|.+r|.*i|mv", symbol)) else field
    # «Скв. 1» is a cell of the table, not its heading.
    return None if field in ("number", "borehole", "element") and symbol not in ("", "n") else field


def _mechanical(field: str, stack: Sequence[Words], unit: str) -> Sense | None:
    tests, schemes = ({value for cell in stack if (value := getattr(cell, name))} for name in ("test", "scheme"))
    loaded = [cell for cell in stack if cell.loads]
    if len(tests) > 1 or len(schemes) > 1 or len({cell.loads for cell in loaded}) > 1:
        return None
    state = state_of(stack) or ("natural" if any(_NATURAL.search(cell.words) for cell in stack) else "")
    sense = Sense(field, "" if field in STATELESS else state, min(tests, default=implied_test(field)))
    sense = sense._replace(scheme=min(schemes, default=""))
    if loaded:
        loads = loaded[0].loads
        stated = next((cell.load_unit for cell in reversed(stack) if cell.load_unit), "")
        # Up to 25 a bare pressure may be in MPa, kPa or kgf/cm². Tests in kgf/cm² begin at 0.5.
        small = max(loads) < (1 if unit in ("МПа", "кПа", "1/МПа") else 0.5)
        implied = unit if unit == "кгс/см²" else "МПа" if small else "кПа" if max(loads) >= 25 else ""
        if not (load_unit := stated or implied):
            return None
        # Tests run at 1, 2 and 3 kgf/cm² are at 0.098, 0.196 and 0.294 MPa, and are kept so.
        first, *last = (round(convert(load, load_unit, "МПа"), 6) for load in loads)
        sense = sense._replace(span=(first, last[0])) if last else sense._replace(pressure=first)
    if field == "eps_sw" and sense.pressure == 0:
        sense = sense._replace(field="eps_sw0", pressure=None)
    return sense if sense.is_possible else None


def fraction(text: str) -> tuple[float, float] | None:
    """The sizes in «> 10 мм», «0,5-0,25» or «менее 0,002», the lower first."""
    if typed := before_excel(as_date(text)).get("d-m"):  # Excel makes dates of «10-5», «5-2» and «2-1»
        text = typed
    match = _FRACTION.fullmatch(re.sub(r",? ?\(?%\)?$", "", tidy(text).lower()))
    if match is None or bool(match[1]) == bool(match[3]):
        return None
    size = float(match[2].replace(",", "."))
    other = float(match[3].replace(",", ".")) if match[3] else 0.0 if match[1] in ("<", "менее", "меньше") else math.inf
    return min(size, other), max(size, other)
