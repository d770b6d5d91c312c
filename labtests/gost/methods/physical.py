"""Physical properties: measured values in; derived indices and the name of a clay soil out."""

from typing import Annotated

from ..fields import Input, Inputs
from ..journal import InputError, Journal
from ..method import Method, Rule
from ..naming import clay_name
from ..numbers import round_to, show
from ..result import Result
from .common import State

WATER_G_CM3 = 1.0


class Params(Inputs):
    state: State = "natural"
    w_pct: Annotated[float | None, Input(label="Влажность", symbol="w", unit="%", low=0, high=3000)] = None
    w_l_pct: Annotated[float | None, Input(label="Граница текучести", symbol="w_{L}", unit="%", low=5, high=1000)] = (
        None
    )
    w_p_pct: Annotated[
        float | None, Input(label="Граница раскатывания", symbol="w_{P}", unit="%", low=3, high=1000)
    ] = None
    rho_g_cm3: Annotated[
        float | None, Input(label="Плотность грунта", symbol="ρ", unit="г/см³", positive=True, low=0.2, high=5)
    ] = None
    rho_s_g_cm3: Annotated[
        float | None, Input(label="Плотность частиц", symbol="ρ_{s}", unit="г/см³", positive=True, low=1, high=6)
    ] = None


def compute(journal: Journal[Params, Inputs, Inputs]) -> Result:
    if journal.specimens:
        raise InputError.at("specimens", "у этого метода нет образцов: значения вводят в params")
    params = journal.params
    result = Result(common_conditions={"state": params.state})
    result.add("w_pct", params.w_pct)
    _plasticity(params, result)
    _density(params, result)
    return result


def _plasticity(params: Params, result: Result) -> None:
    w, w_l, w_p = params.w_pct, params.w_l_pct, params.w_p_pct
    if w_l is not None and w_p is not None and w_p > w_l:
        message = (
            f"Граница раскатывания ({show(w_p)} %) выше границы текучести ({show(w_l)} %). "
            "Обе границы не приняты; число пластичности и наименование не определены."
        )
        result.note("limits_reversed", None, message)
        return
    result.add("w_l_pct", w_l)
    result.add("w_p_pct", w_p)
    if w_l is None or w_p is None:
        result.note("no_limits", None, "Без обеих границ пластичности I_{P}, I_{L} и наименование не определены.")
        return
    i_p = w_l - w_p
    result.add("i_p_pct", i_p)
    i_l = (w - w_p) / i_p if w is not None and i_p > 0 else None
    name = clay_name(i_p, i_l)
    if name is None:
        result.note("not_plastic", None, "Число пластичности меньше 1 %: грунт не глинистый, I_{L} не определён.")
        return
    result.add("i_l", i_l)
    result.name, result.soil_type = name.text, name.soil_type
    if w is None:
        result.note("no_moisture", None, "Без влажности I_{L} и консистенция не определены.")
    elif 0 < w < 1:
        result.note("moisture_as_fraction", None, f"Влажность {show(w)} % похожа на значение в долях единицы.")


def _density(params: Params, result: Result) -> None:
    w, rho, rho_s = params.w_pct, params.rho_g_cm3, params.rho_s_g_cm3
    rho_d = None if rho is None or w is None else rho / (1 + w / 100)
    if rho_d is not None and rho_s is not None and rho_d >= rho_s:
        message = (
            f"Плотность сухого грунта ({show(rho_d, '0.01')} г/см³) не меньше плотности частиц "
            f"({show(rho_s)} г/см³). Обе плотности не приняты; пористость не определена."
        )
        result.note("denser_than_particles", None, message)
        return
    result.add("rho_g_cm3", rho)
    result.add("rho_d_g_cm3", rho_d)
    result.add("rho_s_g_cm3", rho_s)
    if w is None or rho_d is None or rho_s is None:
        result.note("no_porosity", None, "Для e, n и S_{r} нужны влажность, плотность грунта и плотность частиц.")
        return
    e = (rho_s - rho_d) / rho_d
    s_r = w / 100 * rho_s / (e * WATER_G_CM3)
    result.add("n_pct", 100 * e / (1 + e))
    result.add("e", e)
    result.add("s_r", s_r)
    if round_to(s_r, "0.01") > 1:
        message = f"Коэффициент водонасыщения {show(s_r, '0.01')} больше единицы: проверьте влажность и плотности."
        result.note("oversaturated", None, message)


METHOD = Method(
    name="physical",
    title="Физические свойства",
    standard="ГОСТ 5180-2015, ГОСТ 25100-2020",
    version=1,
    params=Params,
    headline=("w_pct", "rho_g_cm3", "e", "i_l"),
    reports=(
        *("w_pct", "w_l_pct", "w_p_pct", "i_p_pct", "i_l"),
        *("rho_g_cm3", "rho_d_g_cm3", "rho_s_g_cm3", "n_pct", "e", "s_r"),
    ),
    describes_sample=True,
    compute=compute,
    rules=(
        Rule(
            "ГОСТ 5180, по вторичным источникам",
            "ρ_{d} = ρ/(1 + w); e = (ρ_{s} − ρ_{d})/ρ_{d}; n = e/(1 + e); S_{r} = w·ρ_{s}/(e·ρ_{w}), где "
            "ρ_{w} = 1 г/см³; I_{P} = w_{L} − w_{P}; I_{L} = (w − w_{P})/I_{P}.",
        ),
        Rule(
            "ГОСТ 25100, по вторичным источникам",
            "Перед выбором разновидности I_{P} округляют до 0,1 %, I_{L} — до 0,01. Верхняя граница входит в свой "
            "класс. I_{P} от 1 до 7 — супесь; до 12 — суглинок лёгкий; до 17 — суглинок тяжёлый; до 27 — глина "
            "лёгкая; выше — глина тяжёлая.",
        ),
        Rule(
            "ГОСТ 25100, по вторичным источникам",
            "При I_{L} < 0 грунт твёрдый. Супесь: до 1 — пластичная; выше — текучая. Суглинок и глина: до 0,25 — "
            "полутвёрдые; до 0,50 — тугопластичные; до 0,75 — мягкопластичные; до 1 — текучепластичные; выше — "
            "текучие. Гранулометрический состав и органическое вещество в наименовании не учтены.",
        ),
        Rule(
            "Не подтверждено текстом стандарта",
            "Округление: плотности, e, S_{r} и I_{L} — до 0,01; влажности — до 0,1 %.",
        ),
        Rule(
            "Правило программы",
            "Несовместимые значения (w_{P} > w_{L} или ρ_{d} ≥ ρ_{s}) не входят ни в результат, ни в статистику. "
            "У пробы один журнал физических свойств на каждое состояние; другие испытания берут свойства из журнала "
            "для природной влажности.",
        ),
    ),
)
