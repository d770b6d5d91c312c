"""The requirements of sections 5 to 7 and annex В that a journal can show."""

import numpy as np

from ...catalogue import figures
from ...fitting import straight
from ...numbers import exceeds, show
from ...result import Result
from ...trial import Trial
from ...units import MPA_PER_KN_CM2, area_cm2
from .curve import PRESSURE_NOISE_MPA, UNLOADED, Curve
from .inputs import Params, SpecimenParams

RATES = {"kinematic": (0.5, 2.0, "%/мин"), "rising_load": (1.0, 5.0, "МПа/с")}  # 7.4
RATE_TOLERANCE = 0.1  # 6.3
PRESSURE_TOLERANCE = 0.02  # 6.6
SAME_DIAMETER, SAME_HEIGHT = 0.02, 0.05
FLAT = 0.1  # of the secant to the peak
LAST_SHARE = 0.05  # of a stage's strain
DENSITY_G_CM3 = (0.5, 8)


def nominal(pressure: float) -> str:
    """A measured pressure as a condition, so that specimens at one set pressure are pooled."""
    return figures(float(f"{pressure:.3g}"))


def density(params: SpecimenParams) -> float | None:
    if params.mass_g and params.diameter_mm and params.height_mm:
        return params.mass_g / (area_cm2(params.diameter_mm) * params.height_mm / 10)
    return None


def check_size(trial: Trial[SpecimenParams]) -> None:
    diameter, height = trial.params.diameter_mm, trial.params.height_mm
    if diameter and diameter < 30:
        trial.note("small_specimen", "5.5", f"Диаметр {show(diameter)} мм меньше 30 мм.")
    if diameter and height and exceeds(abs(height / diameter - 2), 0.1):
        message = f"Отношение высоты к диаметру {show(height / diameter, '0.01')}, а нужно 2,0 ± 0,1."
        trial.note("specimen_proportions", "5.5", message)
    if (rho := density(trial.params)) and not DENSITY_G_CM3[0] <= rho <= DENSITY_G_CM3[1]:
        raise trial.error("mass_g", f"даёт плотность {show(rho, '0.001')} г/см³; проверьте массу и размеры")


def check_series(series: Params, tested: list[Trial[SpecimenParams]], result: Result) -> None:
    for key, words, tolerance in (("diameter_mm", "Диаметры", SAME_DIAMETER), ("height_mm", "Высоты", SAME_HEIGHT)):
        sizes = [size for trial in tested if (size := getattr(trial.params, key))]
        if sizes and exceeds(max(sizes), (1 + tolerance) * min(sizes)):
            result.note(
                "unequal_specimens", "5.6", f"{words} образцов — от {show(min(sizes))} до {show(max(sizes))} мм."
            )
    if series.w_pct is None:
        result.note("no_moisture", "5.2", "Не указана исходная влажность.")
    for code, clause, words, lacks in (
        (
            "no_dimensions",
            "4.4",
            "Не указаны размеры",
            [not (t.params.diameter_mm and t.params.height_mm) for t in tested],
        ),
        ("no_mass", "5.11", "Не указана масса", [t.params.mass_g is None for t in tested]),
        (
            "no_moisture_after",
            "7.6",
            "Не указана влажность после опыта",
            [t.params.w_after_pct is None for t in tested],
        ),
        ("no_curves", "4.4", "Нет отсчётов для графиков деформации", [not len(t.sheet) for t in tested]),
    ):
        if numbers := [str(trial.index + 1) for trial, lacking in zip(tested, lacks, strict=True) if lacking]:
            result.note(code, clause, f"{words}." if all(lacks) else f"{words}: № {', '.join(numbers)}.")


def check_programme(series: Params, result: Result) -> None:
    if series.procedure == "multistage" and series.loading == "rising_load":
        result.note("wrong_loading", "В.5", "Многостадийное испытание проводят только в кинематическом режиме.")
    for mode, (low, high, unit) in RATES.items():
        if (rate := _set_rate(series, mode)) and not low <= rate <= high:
            result.note("rate", "7.4", f"Задана скорость {show(rate)} {unit}, а нужно {show(low)}–{show(high)} {unit}.")


def _set_rate(series: Params, mode: str) -> float | None:
    if series.loading not in (None, mode):
        return None
    return series.strain_rate_pct_min if mode == "kinematic" else series.stress_rate_mpa_s


def check_press(trial: Trial[SpecimenParams], stress: float, series: Params) -> None:
    if series.press_capacity_kn and trial.params.diameter_mm:
        force = stress * area_cm2(trial.params.diameter_mm) / MPA_PER_KN_CM2
        if exceeds(1.2 * force, series.press_capacity_kn):
            trial.note("weak_press", "6.2", f"При нагрузке {show(force, '0.1')} кН у пресса нет запаса в 20 %.")


def check_load_cell(trial: Trial[SpecimenParams], curve: Curve, series: Params) -> None:
    """Loading starts from equal stresses (7.3). A wrong choice of what the load cell reads shifts σ1 by σ3."""
    sigma3, q = curve.sigma3[0], curve.q[0]
    if series.load_cell == "total" and q < -0.5 * sigma3 < 0:
        message = (
            "В первом отсчёте σ_{1} много меньше σ_{3}. Не показывает ли датчик нагрузку сверх всестороннего давления?"
        )
        trial.note("load_cell", "7.3", message)
    if series.load_cell == "deviator" and abs(q - sigma3) < 0.05 * sigma3 and curve.strain[0] == 0:
        trial.note(
            "load_cell", "7.3", "В первом отсчёте девиатор равен σ_{3}. Не показывает ли датчик полную нагрузку?"
        )


def check_loading(trial: Trial[SpecimenParams], stage: Curve, series: Params, number: int | None) -> None:
    where, top = f" на стадии {number}" if number else "", int(np.argmax(stage.q))
    must_fall = series.loading == "kinematic" and not number
    if not _peaked(stage, top, must_fall) and not (trial.params.burst and not number):
        message = f"Нагрузка{where} ещё росла: разрушение не зафиксировано, прочность может быть занижена."
        trial.note("stopped_early", "В.7" if number else "7.5", message)
    rising = stage[: top + 1]
    loaded = rising.sigma3[rising.q >= (0.9 if number else 0.1) * stage.q[top]]
    wanted = None if number else trial.params.cell_pressure_mpa
    level = float(np.median(loaded)) if wanted is None else wanted
    worst = float(loaded[np.argmax(np.abs(loaded - level))])
    if exceeds(abs(worst - level), max(PRESSURE_TOLERANCE * level, PRESSURE_NOISE_MPA)):
        message = f"Давление в камере{where} отклонялось от {show(level)} МПа более чем на 2 %: до {show(worst)} МПа."
        trial.note("unsteady_pressure", "6.6", message)
    if number in (None, 1):
        _check_rate(trial, rising, series)


def _peaked(stage: Curve, top: int, must_fall: bool) -> bool:
    """7.5: the load has fallen, or the strain grows without it."""
    strain, q = stage.strain, stage.q
    if q[-1] < 0.98 * q[top]:
        return True
    last = strain >= strain[-1] - LAST_SHARE * np.ptp(strain)
    last[-2:] = True
    line = straight(strain[last], q[last])
    if line is None or must_fall:
        return line is not None and line[0] < 0
    return bool(line[0] * (strain[top] - strain[0]) <= FLAT * (q[top] - q[0]))


def _check_rate(trial: Trial[SpecimenParams], rising: Curve, series: Params) -> None:
    """Over the first half of the loading, because note 1 to 7.4 lets the rate drop later."""
    timed = rising[~np.isnan(rising.seconds) & (rising.q > 0.05 * rising.q[-1])]
    early = timed[: max(2, int((timed.q <= 0.5 * rising.q[-1]).sum()))]
    by_strain, by_stress = straight(early.seconds, early.strain), straight(early.seconds, early.q)
    if by_strain is None or by_stress is None:
        return
    rates = {"kinematic": 60 * by_strain[0], "rising_load": by_stress[0]}
    mode = series.loading or ("kinematic" if series.procedure == "multistage" else None)
    modes = [mode] if mode else list(RATES)
    words = " или ".join(f"{show(rates[mode], '0.01')} {RATES[mode][2]}" for mode in modes)
    if not any(
        RATES[mode][0] * (1 - RATE_TOLERANCE) <= rates[mode] <= RATES[mode][1] * (1 + RATE_TOLERANCE) for mode in modes
    ):
        wanted = " или ".join(f"{show(RATES[mode][0])}–{show(RATES[mode][1])} {RATES[mode][2]}" for mode in modes)
        trial.note("rate", "7.4", f"Скорость по отсчётам {words}, а нужно {wanted}.")
    elif any(
        (rate := _set_rate(series, mode)) and exceeds(abs(rates[mode] / rate - 1), RATE_TOLERANCE) for mode in modes
    ):
        trial.note("rate_deviation", "6.3", f"Скорость по отсчётам {words} отличается от заданной более чем на 10 %.")


def check_passed_over(trial: Trial[SpecimenParams], curve: Curve, spans: list[slice]) -> None:
    outside = curve.q > UNLOADED * curve.q.max()
    for span in spans:
        outside[span] = False
    if not spans or outside.any():
        rows = ", ".join(str(row + 1) for row in trial.sheet.rows[: len(outside)][outside][:10]) or "—"
        message = f"Менее трёх отсчётов при одном давлении стадией не считаются. В расчёт не вошли строки: {rows}."
        trial.note("short_stage", "В.7", message)


def check_stages(trial: Trial[SpecimenParams], pressures: list[float], series: Params) -> None:
    if len(pressures) < 2:
        return
    steps, slack = np.diff(pressures), 2 * PRESSURE_TOLERANCE * max(pressures)
    if steps.min() <= 0 or np.ptp(steps) > slack:
        trial.note("unequal_stages", "В.8", "Давление в камере должно расти от стадии к стадии равными ступенями.")
    if series.added_cell_pressure_mpa and steps.sum() < series.added_cell_pressure_mpa - slack:
        trial.note("stages_unfinished", "В.10", "Наибольшее давление, заданное программой, не достигнуто.")
