"""What section 6.1 asks of the soil, the specimen and the series, and what it proposes."""

from collections.abc import Sequence

from ...journal import Journal
from ...numbers import exceeds, show
from ...result import Result
from ...trial import Scope, Trial
from ..frozen_holding import FIRST_READINGS_MIN, check_organic
from .imprint import Imprint
from .inputs import FROZEN_STATES, Params, Readings, SpecimenParams

_SANDY, _CLAYEY = {"plastic": 40, "hard": 50}, {"plastic": 20, "hard": 30}
TABLE_6_1_N = {"sand": _SANDY, "sandy_loam": _SANDY, "loam": _CLAYEY, "clay": _CLAYEY}
BALL_MM = (20, 24)
MOST_ICE = 0.4


def _is_icy(params: Params) -> bool:
    return params.i_i is not None and exceeds(params.i_i, MOST_ICE)


def soil(params: Params, result: Result) -> None:
    check_organic(Scope(params, result), "6.1.1.1")
    coldest = -8 if params.saline else -5
    if params.temperature_c is not None and params.temperature_c < coldest:
        message = f"Температура {show(params.temperature_c)} °C ниже предела метода, {show(coldest)} °C."
        result.note("too_cold", "6.1.1.2", message)
    if params.structure == "disturbed":
        result.note("disturbed_specimen", "6.1.1.3", "Метод предусмотрен для образцов ненарушенного сложения.")
    if params.ice_layer_mm is not None and params.ice_layer_mm > 2:
        result.note("thick_ice", "6.1.1.3", f"Прослойки льда {show(params.ice_layer_mm)} мм толще 2 мм.")
    if _is_icy(params):
        message = f"Льдистость {show(params.i_i)} больше 0,4: нужны шарик и кольца увеличенного диаметра."
        result.note("icy_soil", "6.1.1.3", message)


def specimen(trial: Trial[SpecimenParams], series: Params) -> None:
    own, ball = trial.params, trial.params.ball_diameter_mm
    for name, size, least in (("Диаметр", own.diameter_mm, 70), ("Высота", own.height_mm, 35)):
        if size is not None and size < least:
            trial.note("small_specimen", "6.1.1.3", f"{name} образца {show(size)} мм меньше {least} мм.")
    if ball is not None and (ball < BALL_MM[0] or (ball > BALL_MM[1] and not _is_icy(series))):
        trial.note("ball_size", "6.1.2.1", f"Диаметр шарика {show(ball)} мм вне пределов (22 ± 2) мм.")
    if own.tempering_h is not None and own.tempering_h < 12:
        message = f"Образец выдержан при температуре испытания {show(own.tempering_h)} ч вместо 12 ч."
        trial.note("short_tempering", "6.1.3.2", message)
    if ball is not None and own.clearance_mm is not None and own.clearance_mm < ball / 2:
        message = f"От центра погружения до края или прежнего отпечатка {show(own.clearance_mm)} мм"
        trial.note("close_imprint", "6.1.4.6", f"{message} — меньше половины диаметра шарика.")


def programme(imprints: Sequence[Imprint], result: Result) -> None:
    """A long test passes through 8 h, so it is one of the six."""
    if (count := sum(imprint.at_8_h is not None for imprint in imprints)) < 6:
        result.note("too_few_specimens", "6.1.4.4", f"Восьмичасовых опытов {count}, а рекомендуется не менее шести.")
    long = sum(imprint.trial.params.mode == "long_term" for imprint in imprints)
    if imprints and not 1 <= long <= 4:
        result.note("long_test_count", "6.1.4.4", f"Длительных опытов {long}, а в серии их оставляют от 1 до 4.")


def advise(journal: Journal[Params, SpecimenParams, Readings], result: Result) -> None:
    params = journal.params
    fresh = [index for index, item in enumerate(journal.specimens) if not item.readings.time_min]
    if journal.specimens and not fresh:
        return
    message = "Выдержите образец 12 ч при температуре испытания и обожмите 15 с плоским штампом под бытовым давлением"
    if params.depth_m and params.rho_g_cm3:
        message += f": около {show(0.00981 * params.rho_g_cm3 * params.depth_m, '0.001')} МПа по плотности этой пробы"
    result.advise("6.1.3.2", f"{message}.")
    loads = TABLE_6_1_N.get(params.soil_type or "")
    if loads and params.frozen_state:
        load = loads[params.frozen_state]
        fills = {f"specimens.{index}.params.load_kn": load / 1000 for index in fresh}
        result.advise("6.1.4.1", f"Ориентировочная нагрузка — {load} Н; уточните её по погружению за 15 мин.", fills)
    elif loads:
        both = ", ".join(f"{FROZEN_STATES[state]} грунт — {load} Н" for state, load in loads.items())
        result.advise("6.1.4.1", f"Ориентировочная нагрузка: {both}.")
    else:
        result.advise("6.1.4.1", "Укажите вид и состояние грунта: от них зависит нагрузка.")
    times = [0.0, *FIRST_READINGS_MIN, 120, 240, 360, 480]
    result.advise(
        "6.1.4.3",
        "Отсчёты: через 1, 5, 10, 15, 20, 30 и 60 мин, затем через 2 ч; в длительном опыте после 8 ч — дважды в сутки.",
        {f"specimens.{index}.readings.time_min": times for index in fresh},
    )
