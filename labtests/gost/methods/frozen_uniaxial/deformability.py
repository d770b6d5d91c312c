"""Annex Ф: ε = f(σ)·(t/t0)^α with t0 = 1 h, fitted to the steps whose creep fades."""

import math
from dataclasses import dataclass

import numpy as np

from ...catalogue import figures
from ...fitting import straight
from ...numbers import show
from ...readings import Floats
from ...trial import Trial
from .inputs import SpecimenParams
from .record import Record, Step

HOURS_A_YEAR = 8760  # Ф.2: 50 years are 4.38·10⁵ h
EARLY_MINUTES = (1, 5, 10, 15, 20, 30, 60)  # 6.1.4.3
MOST_TIMES = 30
# The program's own thresholds.
POOR_FIT = 0.10
NEARLY_LINEAR = 0.10
PLAUSIBLE_E0_MPA = (0.5, 30_000)
PLAUSIBLE_M = (0.1, 3)


@dataclass(frozen=True)
class Strains:
    """A row to a step and a column to a time: as read, the increment within the step, and by formula Ф.4."""

    read: Floats
    increments: Floats

    @property
    def constant_stress(self) -> Floats:
        return np.cumsum(self.increments, axis=0)


@dataclass
class Law:
    steps: list[Step]
    hours: Floats
    axial: Strains
    lateral: Strains
    alpha: float
    f: Floats
    e0: float | None = None
    m: float | None = None
    a0: float | None = None

    @property
    def stress(self) -> Floats:
        return np.array([step.stress for step in self.steps])


def damped_steps(record: Record, k: Step | None) -> list[Step]:
    """The steps before k. A last step cut short is left out, or it would shorten the times of all the others."""
    steps = record.steps[: k.number - 1 if k else None]
    if len(steps) > 1 and steps[-1].duration < 0.9 * min(step.duration for step in steps[:-1]):
        return steps[:-1]
    return steps


def fit_law(trial: Trial[SpecimenParams], record: Record, steps: list[Step]) -> Law | None:
    hours = _common_hours(steps) if len(steps) > 1 else np.array([])
    if len(hours):
        hours = hours[(_strains(record.strain, steps, hours).constant_stress > 1e-9).all(axis=0)]
    if len(hours) < 3:
        message = (
            "Для характеристик деформируемости нужны две ступени затухающей ползучести с тремя общими сроками отсчётов."
        )
        trial.note("no_creep_law", "Ф.3", message)
        return None
    axial = _strains(record.strain, steps, hours)
    # Parallel lines through points at the same times: the common slope is that of the mean ordinates (Ф.5, Ф.6).
    x, y = np.log(hours), np.log(axial.constant_stress)
    alpha, _ = straight(x, y.mean(axis=0)) or (0.0, 0.0)
    if not 1e-6 < alpha < 1:
        message = (
            f"Кривые не отвечают затухающей ползучести (α = {show(alpha, '0.001')}): деформируемость не определена."
        )
        trial.note("no_creep_law", "Ф.4", message)
        return None
    intercepts = (y - alpha * x).mean(axis=1)
    law = Law(steps, hours, axial, _strains(record.lateral, steps, hours), alpha, np.exp(intercepts))
    if (off := math.sqrt(np.mean((y - alpha * x - intercepts[:, None]) ** 2))) > POOR_FIT:
        message = (
            f"Точки отходят от параллельных прямых в среднем на {show(100 * off, '1')} %: формула Ф.1 подходит плохо."
        )
        trial.note("poor_fit", "Ф.4", message)
    if len(steps) < 3:
        trial.note("few_steps", "Ф.6", "Ступеней затухающей ползучести только две: вид f(σ) проверить нельзя.")
    _fit_stress_function(trial, law)
    return law


def _fit_stress_function(trial: Trial[SpecimenParams], law: Law) -> None:
    stress = law.stress
    e0 = float(stress @ stress / (stress @ law.f))  # Ф.7, through the origin by Ф.9
    if not PLAUSIBLE_E0_MPA[0] <= e0 <= PLAUSIBLE_E0_MPA[1]:
        message = f"E_{{0}} = {show(e0)} МПа неправдоподобен; проверьте единицы измерения. E и A не определены."
        trial.note("implausible_modulus", "Ф.5", message)
        return
    law.e0 = e0
    b, a = straight(np.log(stress), np.log(law.f)) or (0.0, 0.0)
    if b <= 0 or not PLAUSIBLE_M[0] <= 1 / b <= PLAUSIBLE_M[1]:
        trial.note("no_power_law", "Ф.6", "f(σ) не описывается степенной функцией: m, A_{0} и A не определены.")
        return
    law.m, law.a0 = 1 / b, math.exp(-a / b)
    message = "A_{0} вычислен как exp(−a/b), чего требует формула Ф.1, а не как exp(a), напечатанное в Ф.8."
    trial.note("reading", "Ф.6", message)
    if abs(law.m - 1) > NEARLY_LINEAR:
        message = f"Деформация нелинейна по напряжениям (m = {show(law.m, '0.01')}): E_{{0}} и E — средние"
        trial.note("nonlinear", "Ф.5", f"{message} для напряжений до {show(stress[-1])} МПа.")


def add_law(trial: Trial[SpecimenParams], law: Law, service_years: float) -> None:
    life, years = service_years * HOURS_A_YEAR, figures(service_years)
    trial.out.add("alpha", law.alpha)
    if law.e0:
        trial.out.add("e0_mpa", law.e0)
        trial.out.add("e_mpa", law.e0 * life**-law.alpha, service_years=years)  # Ф.2
    if law.m and law.a0:
        trial.out.add("m", law.m)
        trial.out.add("a0_mpa", law.a0)
        trial.out.add("a_mpa", law.a0 * life ** (-law.alpha * law.m), service_years=years)  # Ф.3


def _common_hours(steps: list[Step]) -> Floats:
    """The first step's times of reading, or for a log a schedule, as far as every step covers them."""
    if not all(step.duration > 0 for step in steps):
        return np.array([])
    start = max(step.hours[step.hours > 0][0] for step in steps)
    end = min(step.duration for step in steps)
    hours = np.unique(steps[0].hours)
    if len(hours) > MOST_TIMES:
        hours = np.array([*(minutes / 60 for minutes in EARLY_MINUTES), 2, 4, 6, 8, 12, 16, *24 * 2.0 ** np.arange(10)])
    # Steps differ in length by minutes; the last common moment stands in for a time that some of them just miss.
    hours = np.where((hours > end) & (hours < 1.1 * end), end, hours)
    return np.unique(hours[(hours >= start * (1 - 1e-6)) & (hours <= end)])


def _strains(strain: Floats, steps: list[Step], hours: Floats) -> Strains:
    """Between readings a strain is interpolated against ln t. It is blank where the readings do not reach."""
    read = np.full((len(steps), len(hours)), np.nan)
    for row, step in zip(read, steps, strict=True):
        known = (step.hours > 0) & ~np.isnan(strain[step.rows])
        if known.any():
            times = step.hours[known]
            inside = (hours >= times[0] * (1 - 1e-6)) & (hours <= times[-1] * (1 + 1e-6))
            row[inside] = np.interp(np.log(hours[inside]), np.log(times), strain[step.rows][known])
    before = np.array([0, *(strain[step.rows][-1] for step in steps[:-1])])
    return Strains(read, read - before[:, None])


def step_ends(record: Record, steps: list[Step]) -> tuple[Floats, Floats]:
    """ε and εx at the end of each step that has both."""
    rows = [row for step in steps if not np.isnan(record.lateral[row := step.rows.stop - 1])]
    return record.strain[rows], record.lateral[rows]


def add_lateral_ratio(trial: Trial[SpecimenParams], record: Record, steps: list[Step]) -> None:
    """Formula Ф.10."""
    axial, lateral = step_ends(record, steps)
    nu = float(axial @ lateral / (axial @ axial)) if axial @ axial > 1e-18 else None
    if nu is None:
        trial.note(
            "no_lateral", "Ф.7", "Нет поперечных деформаций в конце ступеней затухающей ползучести: ν не определён."
        )
    elif not 0.005 <= nu <= 1:
        message = (
            f"Отношение деформаций {show(nu, '0.001')} неправдоподобно: ν не определён. Проверьте поперечные отсчёты."
        )
        trial.note("implausible_nu", "Ф.7", message)
    else:
        trial.out.add("nu", nu)
        if nu >= 0.505:
            trial.note("dilation", "Ф.7", "ν больше 0,5: объём образца растёт либо поперечные отсчёты неверны.")
