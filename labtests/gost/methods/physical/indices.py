"""What follows from the measured properties, and the sets of them that cannot be."""

from collections.abc import Mapping

from ...journal import InputError
from ...naming import is_plastic
from ...numbers import round_to, show
from ...result import Result
from .inputs import Params
from .weighings import WATER_G_CM3

ROCK_VOID_RATIO = 0.3  # below it, a moisture under 1 % is no surprise


def plasticity(measured: Mapping[str, float], w: float | None, result: Result, *, non_plastic: bool) -> None:
    w_l, w_p = measured.get("w_l_pct"), measured.get("w_p_pct")
    if w_l is not None and w_p is not None and w_p > w_l:
        message = (
            f"Граница раскатывания ({show(w_p, '0.1')} %) выше границы текучести ({show(w_l, '0.1')} %). "
            "Обе границы не приняты; число пластичности и наименование не определены."
        )
        result.note("limits_reversed", None, message)
        result.traits["limits_reversed"] = "yes"
        return
    result.add("w_l_pct", w_l)
    result.add("w_p_pct", w_p)
    if w_l is None or w_p is None:
        if not non_plastic:
            result.note("no_limits", None, "Без обеих границ пластичности I_{P} и I_{L} не определены.")
        return
    i_p = w_l - w_p
    result.add("i_p_pct", i_p)
    if not is_plastic(i_p):
        result.note("not_plastic", None, "Число пластичности меньше 1 %: грунт не глинистый, I_{L} не определён.")
    elif non_plastic:
        raise InputError.at("params.non_plastic", f"грунт пластичен: число пластичности {show(i_p, '0.1')} %")
    elif w is None:
        result.note("no_moisture", None, "Без влажности I_{L} и консистенция не определены.")
    else:
        result.add("i_l", (w - w_p) / i_p)


def density(measured: Mapping[str, float], w: float | None, result: Result) -> None:
    rho, rho_s = measured.get("rho_g_cm3"), measured.get("rho_s_g_cm3")
    rho_d = None if rho is None or w is None else rho / (1 + w / 100)
    if rho_d is not None and rho_s is not None and rho_d >= rho_s:
        message = (
            f"Плотность сухого грунта ({show(rho_d, '0.01')} г/см³) не меньше плотности частиц "
            f"({show(rho_s, '0.01')} г/см³). Обе плотности не приняты; пористость не определена."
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


def note_fractions(params: Params, result: Result) -> None:
    """Only a typed value can be in the wrong unit."""
    dense_rock = "i_l" not in result.values and result.values.get("e", 1) < ROCK_VOID_RATIO
    for code, words, typed in (
        ("moisture_as_fraction", "Влажность {} % похожа", None if dense_rock else params.w_pct),
        ("total_as_fraction", "Суммарная влажность {} % похожа", None if dense_rock else params.w_tot_pct),
        ("organic_as_fraction", "Содержание органического вещества {} % похоже", params.i_r_pct),
    ):
        if typed is not None and 0 < typed < 1:
            result.note(code, None, f"{words.format(show(typed))} на значение в долях единицы.")
