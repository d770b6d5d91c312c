"""The degree of leaching βt (5.5.5.11, 5.5.5.12) and the criteria that end a filtration."""

from dataclasses import dataclass

import numpy as np

from ...numbers import exceeds, round_to, show
from ...readings import Floats
from ...trial import Trial
from .inputs import Params, SpecimenParams
from .specimen import Stage, Test

STABLE_STRAIN, STABLE_OVER, LEAST_LEACHING = 0.001, 0.1, 0.6  # 5.5.4.6
OVERLEACHED, ABSURD = 1.05, 10

# Table 5.11: for salts under 5 %, then up to 10, 20 and 30 %, and above.
DESALTED = {
    "sand": (0.80, 0.85, 0.90, 0.95, 1.00),
    "sandy_loam": (0.65, 0.70, 0.80, 0.90, 0.95),
    "loam": (0.60, 0.65, 0.75, 0.85, 0.90),
}


@dataclass(frozen=True)
class Leaching:
    """Each array has a value for the start of the filtration and for each determination of the residue."""

    index: int
    settlement: Floats  # mm since the start
    running: Floats | None  # βt by the monolith's salinity
    corrected: Floats | None  # and by the specimen's own
    salinity: float
    beta: Floats  # the better of the two


def desalted_at(soil_type: str | None, salinity: float) -> float | None:
    row = DESALTED.get(soil_type or "")
    percent = round_to(100 * salinity, "0.01")
    return row and row[(percent >= 5) + sum(percent > bound for bound in (10, 20, 30))]


def leach(test: Test, stage: Stage, params: Params) -> Leaching | None:
    trial, sheet = test.trial, test.trial.sheet
    sampled, m1, initial = sheet.given("residue_g_l"), trial.params.dry_mass_g, _initial_salinity(trial)
    salinity = initial or params.salinity
    if not sampled.any() or m1 is None or salinity is None:
        needs = {"плотный остаток фильтрата": sampled.any(), "масса m_{1}": m1, "засоленность D_{sal}": salinity}
        missing = ", ".join(words for words, value in needs.items() if not value)
        message = f"Степень выщелачивания не определена, окончание фильтрации не проверено. Нужны: {missing}."
        trial.note("no_leaching", "5.5.5.11", message)
        return None
    sheet.refuse("filtrate_l", sampled & ~sheet.given("filtrate_l"), "нужен объём, собранный с прошлой записи")
    volume = np.diff(np.nancumsum(sheet["filtrate_l"])[sampled], prepend=0)
    residue = sheet["residue_g_l"][sampled]
    x = (residue + np.append(residue[0], residue[:-1])) / 2 - (params.liquid_residue_g_l or 0)
    if (x < 0).any():
        trial.note("negative_residue", "5.5.5.11", "Плотный остаток фильтрата меньше, чем у фильтрующей жидкости.")
    removed = np.append(0, np.cumsum(volume * x)) / m1
    running = None if params.salinity is None else removed / params.salinity  # 5.39
    corrected = None if initial is None else removed / initial  # 5.5.5.12
    beta = removed / salinity
    column = np.full(len(sheet), np.nan)
    column[sampled] = beta[1:]
    sheet.refuse("filtrate_l", column > ABSURD, "вынесено во много раз больше солей, чем было; проверьте единицы")
    trial.out.columns["leaching"] = sheet.spread(column)
    trial.out.add("leaching", None if running is None else running[-1])
    trial.out.add("leaching_corrected", None if corrected is None else corrected[-1])
    trial.out.add("salinity_initial", initial)
    if initial is None:
        message = "β_{t} не откорректирована: нужны сухая масса и засоленность образца после опыта."
        trial.note("not_corrected", "5.5.5.12", message)
    if beta[-1] > OVERLEACHED:
        message = f"β_{{t}} = {show(beta[-1], '0.01')}: вынесено больше солей, чем было. Проверьте засоленность."
        trial.note("overleached", "5.5.5.11", message)
    return Leaching(trial.index, np.append(0, test.net[sampled] - stage.before), running, corrected, salinity, beta)


def _initial_salinity(trial: Trial[SpecimenParams]) -> float | None:
    m1, m2, after = trial.params.dry_mass_g, trial.params.dry_mass_after_g, trial.params.salinity_after
    if m1 is None or m2 is None or after is None:
        return None
    initial = 1 - m2 / m1 * (1 - after)  # 5.40
    if m2 > m1 or initial < 1e-6:
        raise trial.error("dry_mass_after_g", "после выщелачивания сухая масса должна быть меньше начальной")
    return initial


def check_desalted(test: Test, leaching: Leaching, params: Params) -> None:
    """5.5.4.5, for leaching under no load."""
    trial, needed = test.trial, desalted_at(params.soil_type, leaching.salinity)
    if needed is None:
        message = "Рассоление не проверено: таблица 5.11 дана для песков, супесей и суглинков. Укажите вид грунта."
        trial.note("desalting_unchecked", "5.5.4.5", message)
        return
    done = round_to(leaching.beta[-1], "0.01") >= needed
    state = f"β_{{t}} = {show(leaching.beta[-1], '0.01')} при требуемой {show(needed, '0.01')}"
    if not done:
        trial.note("not_desalted", "5.5.4.5", f"Условное рассоление не достигнуто: {state}.")
    if test.stages[-1].pressure == 0:
        action = "Можно нагружать" if done else "Продолжайте фильтрацию"
        trial.advise("5.5.4.5", f"{action}: {state}.", "done" if done else "wait")


def check_stable(test: Test, leaching: Leaching, h_ng: float) -> None:
    """5.5.4.6, for filtration under load."""
    trial, beta, strain = test.trial, np.maximum.accumulate(leaching.beta), leaching.settlement / h_ng
    grown = abs(float(strain[-1] - np.interp(beta[-1] - STABLE_OVER, beta, strain)))
    state = f"β_{{t}} = {show(beta[-1], '0.01')}, Δε_{{sf}} = {show(grown, '0.0001')} на последние 0,1 β_{{t}}"
    done = round_to(beta[-1], "0.01") >= LEAST_LEACHING and not exceeds(grown, STABLE_STRAIN)
    if not done:
        message = f"Суффозионное сжатие не стабилизировалось: {state}; нужно не менее 0,6 и не более 0,001."
        trial.note("suffusion_not_stabilised", "5.5.4.6", message)
    if trial.params.dry_mass_after_g is None:
        action = "Опыт можно закончить" if done else "Продолжайте фильтрацию"
        trial.advise("5.5.4.6", f"{action}: {state}.", "done" if done else "wait")
