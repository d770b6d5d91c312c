"""What the standard asks of the specimens, the steps and the times of readings."""

import math

import numpy as np

from ...numbers import exceeds, round_to, show
from ...result import Result
from ...stabilisation import stabilised, table_5_3
from ..oedometer.tables import FEWEST_STEPS
from ..soil_facts import listed
from .inputs import Params
from .specimen import FILTRATION, LOADING, SOAKING, Stage, Test

DENSITY_SPREAD = 0.05  # 5.5.4.4
DRY_DENSITY_G_CM3 = (0.3, 4)  # beyond these, a unit is wrong
SWELLING_STRAIN = 0.001  # 5.6.4.3
FIRST_FILTRATE_L = 0.05  # 5.5.4.8
SLACK = 1.25
# 5.5.4.7 and 5.5.4.8: days between readings, and between filtrates.
DAYS = {"easily_soluble": (1, 7), "moderately_soluble": (3, 14)}


def window_hours(params: Params) -> float | None:
    times = table_5_3(params.soil_type, params.i_p_pct)
    return params.stabilisation_h or (times.window_h if times else None)


def check_steps(test: Test, params: Params) -> None:
    trial = test.trial
    p, strain = test.curve
    if len(p) - 1 < FEWEST_STEPS:
        trial.note("few_steps", "5.4.4.2", f"Ступеней нагружения {len(p) - 1}, а нужно не менее пяти.")
    if (rose := np.diff(strain) < 0).any():
        message = f"С ростом давления деформация уменьшилась на ступенях {listed(p[1:][rose].tolist())} МПа."
        trial.note("settlement_decreased", None, message)
    hours, window = trial.sheet["time_h"], window_hours(params)
    verdicts: list[tuple[Stage, bool | None]] = []
    for stage in test.stages:
        if stage.phase != FILTRATION and stage.pressure > 0:
            timed = ~np.isnan(hours[stage.rows])
            verdict = stabilised(60 * hours[stage.rows][timed], test.net[stage.rows][timed] / test.height, window)
            verdicts.append((stage, verdict))
    if failed := [stage.pressure for stage, verdict in verdicts if verdict is False and stage.phase == LOADING]:
        trial.note("not_stabilised", "5.4.4.6", f"Условная стабилизация не достигнута при {listed(failed)} МПа.")
    if any(verdict is False and stage.phase == SOAKING for stage, verdict in verdicts):
        trial.note("collapse_not_stabilised", "5.5.4.3", "Условная стабилизация просадки не достигнута.")
    if window is None and any(np.count_nonzero(hours[stage.rows] >= 0) > 1 for stage, _ in verdicts):
        trial.note("stabilisation_unchecked", "5.4.4.6", "Стабилизация не проверена: не задан вид грунта или её время.")
    if verdicts and verdicts[-1][0] is test.stages[-1] and trial.params.w_after_pct is None:
        stage, verdict = verdicts[-1]
        if verdict is not None:
            words = "стабилизировалась" if verdict else "ещё не стабилизировалась"
            trial.advise(
                "5.4.4.6", f"Деформация при {show(stage.pressure)} МПа {words}.", "done" if verdict else "wait"
            )


def check_schedule(test: Test, stage: Stage, params: Params) -> None:
    trial, sheet = test.trial, test.trial.sheet
    hours, sampled = sheet["time_h"][stage.rows], sheet.given("residue_g_l")[stage.rows]
    timed = ~np.isnan(hours)
    if timed.sum() < 2:
        trial.note("schedule_unchecked", "5.5.4.7", "Сроки отсчётов при фильтрации не проверены: не указано время.")
        return
    hours = hours - (hours[timed][0] if hours[timed][0] > 1 else 0)
    times, taken = hours[timed], hours[timed & sampled]
    reading_days, filtrate_days = DAYS[params.salts or "moderately_soluble"]
    faults = {
        "в первый час менее четырёх отсчётов": times[-1] > 1 and ((times > 0) & (times <= SLACK)).sum() < 4,
        "менее пяти ежечасных отсчётов": times[-1] > 12 and ((times > SLACK) & (times <= 12)).sum() < 5,
        f"перерыв более {reading_days} сут": np.diff(times).max() > SLACK * 24 * reading_days,
    }
    _note(test, "reading_schedule", "5.5.4.7", "Отступление от сроков отсчётов", faults)
    first_volume = np.nancumsum(sheet["filtrate_l"][stage.rows])[sampled][:1]
    faults = {
        "первый отобран не после 50 мл": (np.abs(first_volume - FIRST_FILTRATE_L) > FIRST_FILTRATE_L / 2).any(),
        "второй — не через 2–3 сут": len(taken) > 1 and not 48 / SLACK <= taken[1] - taken[0] <= 72 * SLACK,
        f"перерыв более {filtrate_days} сут": np.diff(taken).max(initial=0) > SLACK * 24 * filtrate_days,
    }
    _note(test, "filtrate_schedule", "5.5.4.8", "Отступление от сроков отбора фильтратов", faults)


def _note(test: Test, code: str, clause: str, title: str, faults: dict[str, bool | np.bool_]) -> None:
    if found := [words for words, holds in faults.items() if holds]:
        test.trial.note(code, clause, f"{title}: {'; '.join(found)}.")


def dry_density(test: Test) -> float | None:
    own = test.trial.params
    if own.dry_mass_g is None or own.diameter_mm is None:
        return None
    density = own.dry_mass_g / (math.pi * own.diameter_mm**2 * test.height / 4000)
    if not DRY_DENSITY_G_CM3[0] <= density <= DRY_DENSITY_G_CM3[1]:
        raise test.trial.error("dry_mass_g", "не согласуется с размерами образца; проверьте единицы измерения")
    return density


def check_twins(tests: list[Test], params: Params, result: Result) -> None:
    densities = [density for test in tests if (density := dry_density(test)) is not None]
    if len(densities) < len(tests):
        message = "Плотность сухого грунта образцов не сверена: нужны диаметр и сухая масса каждого."
        result.note("density_unchecked", "5.5.4.4", message)
    if densities and exceeds(spread := round_to(max(densities) - min(densities), "0.01"), DENSITY_SPREAD):
        message = f"Плотность сухого грунта образцов различается на {show(spread)} г/см³, а допустимо 0,05."
        result.note("unlike_specimens", "5.5.4.4", message)
    if params.free_swell is None and any(test.curve[1][0] < -SWELLING_STRAIN for test in tests):
        result.note("no_free_swell", "5.5.5.2", "Грунт набухает при замачивании: определите и укажите ε_{sw0}.")
