"""What to apply next, and how the running step stands."""

from ...numbers import round_to, show
from ...result import Result
from ...trial import Trial
from ...units import soil_weight_mpa
from .checks import LATE_H, STEP_HOURS
from .deformability import EARLY_MINUTES
from .inputs import LIMIT_STRAIN, Params, SpecimenParams
from .loads import TOP_UP_GROWTH, diameters, load_kn, step_sizes, top_ups
from .stepped import Crept
from .trend import STATES

SCHEDULE_H = [*(round_to(minutes / 60, "0.0001") for minutes in EARLY_MINUTES), 2, 4, 6, 8, 24]


def plan_series(series: Params, result: Result) -> None:
    if series.depth_m and series.rho_g_cm3 and (overburden := soil_weight_mpa(series.rho_g_cm3, series.depth_m)) > 0:
        pressure = min(overburden, series.expected_r_oc_mpa / 2) if series.expected_r_oc_mpa else overburden
        message = f"Обжатие — 15 с давлением {show(pressure, '0.001')} МПа (вес грунта, но не более половины R_{{oc}})."
        result.advise("6.3.3.3", message)
    if series.mode == "fast":
        message = "Нагружают со скоростью не менее 1 мм/с или ступенями не дольше 5 с — до разрушения или до ε = 0,20."
        result.advise("6.3.4.1, 6.3.4.2", message)
    elif sizes := step_sizes(series):
        listed = " или ".join(f"{show(size, '0.001')} МПа ({source})" for size, source in sizes)
        hold = "24 ч" if series.mode == "creep" else "до стабилизации (0,01 мм за 12 ч) или до постоянной скорости"
        result.advise("6.3.5.3, 6.3.5.4", f"Ступень — {listed}. Выдержка — {hold}.")
    else:
        message = (
            "Для выбора ступеней укажите R_{oc} либо грунт, льдистость и температуру от −0,3 до −10 °C (таблица Т.1)."
        )
        result.advise("6.3.5.3, 6.3.5.4", message)


def plan_specimen(trial: Trial[SpecimenParams], series: Params) -> None:
    """For a specimen that has not been loaded yet."""
    params = trial.params
    if series.mode == "fast":
        if params.height_mm:
            limit = show(LIMIT_STRAIN * params.height_mm, "0.1")
            trial.advise("6.3.4.2", f"Без разрушения опыт заканчивают при деформации {limit} мм.")
    elif params.diameter_mm and (sizes := step_sizes(series)):
        stress, path = round_to(sizes[0][0], "0.001"), f"specimens.{trial.index}.readings"
        message = (
            f"Первая ступень: σ = {show(stress)} МПа, нагрузка {show(load_kn(stress, params.diameter_mm), '0.001')} кН."
        )
        fills = {f"{path}.stress_mpa": [0, *[stress] * len(SCHEDULE_H)], f"{path}.time_h": [0, *SCHEDULE_H]}
        trial.advise("6.3.5.2", message, fills=fills)


def follow(test: Crept, series: Params) -> None:
    trial, record, step = test.trial, test.record, test.record.steps[-1]
    if test.finished:
        if step is test.k and step.trend.undamped and step.duration < STEP_HOURS - LATE_H:
            trial.advise("6.3.5.8", f"Ступень {step.number}: ползучесть не затухает, опыт можно закончить.", "done")
        return
    creep, trend = series.mode == "creep", step.trend
    clause = "6.3.5.6" if creep else "6.3.6.4"
    rate = "" if trend.later is None else f", v = {show(trend.later, '0.0001')} мм/ч"
    state = f"Ступень {step.number}, {show(step.duration, '0.1')} ч: {STATES[trend.state]}{rate}."
    diameter = float(diameters(record)[-1])
    source = "" if record.has_lateral else " по формуле 6.13"
    if step.duration >= STEP_HOURS - LATE_H if creep else trend.state == "stable" or trend.undamped:
        stress = step.stress + step.stress / step.number
        message = (
            f"{state} Следующая ступень: σ = {show(stress, '0.001')} МПа, нагрузка "
            f"{show(load_kn(stress, diameter), '0.001')} кН при диаметре {show(diameter, '0.1')} мм{source}."
        )
        trial.advise(f"{clause}, 6.3.5.2", message, "done")
        return
    wait = f"До конца ступени {show(STEP_HOURS - step.duration, '0.1')} ч." if creep else "Выдержку продолжают."
    trial.advise(clause, f"{state} {wait}", "wait")
    done = top_ups(record)
    if done and done[-1].row == len(record.strain) - 1:
        message = (
            f"Диаметр{source} вырос на 3 %: добавьте {show(done[-1].added_kn, '0.001')} кН, "
            f"до {show(done[-1].load_kn, '0.001')} кН."
        )
    else:
        due = TOP_UP_GROWTH * (done[-1].diameter_mm if done else record.diameter)
        message = (
            f"Догружение — при диаметре {show(due, '0.1')} мм, до {show(load_kn(step.stress, due), '0.001')} кН; "
            f"сейчас диаметр{source} {show(diameter, '0.1')} мм."
        )
    trial.advise("6.3.5.5", message)
