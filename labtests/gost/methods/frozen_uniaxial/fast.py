"""The conditionally instantaneous strength Roc (6.3.4, 6.3.7.2)."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np

from ...constructions.failure import failure_point
from ...numbers import round_to, show
from ...readings import Floats, falls
from ...trial import Trial
from ...units import MPA_PER_KN_CM2, area_cm2
from .inputs import LIMIT_STRAIN, SpecimenParams

MOST_MPA = 50  # frozen sand may pass the limit for unfrozen soil
_TOO_HIGH = f"даёт напряжение выше {MOST_MPA} МПа; проверьте единицы измерения"


@dataclass
class Crushed:
    trial: Trial[SpecimenParams]
    curve: tuple[Floats, Floats] | None = None  # shortening and force
    picked: bool = False
    force_kn: float | None = None
    shortening_mm: float | None = None
    area_cm2: float | None = None
    r_oc: float | None = None


def evaluate(trial: Trial[SpecimenParams]) -> Crushed | None:
    params = trial.params
    test = Crushed(trial, _curve(trial), force_kn=params.failure_force_kn)
    if params.final_height_mm:
        test.shortening_mm = trial.need("height_mm") - params.final_height_mm
        if test.shortening_mm < 0:
            raise trial.error("final_height_mm", "больше начальной высоты")
    if test.curve and test.force_kn:
        trial.note("typed_force", "6.3.4.3", "Принята введённая разрушающая нагрузка, а не найденная по записи.")
    elif test.curve:
        limit = LIMIT_STRAIN * trial.need("height_mm")
        point = failure_point(trial, *test.curve, limit, unit="мм", clause="6.3.4.2")
        test.picked = any(pick.specimen == trial.index for pick in trial.result.picks)
        if point:
            test.shortening_mm, test.force_kn = point
    if test.force_kn is None:
        trial.note("no_readings", "6.3.4.3", "Нет разрушающей нагрузки.")
        return test if test.curve else None
    if MPA_PER_KN_CM2 * test.force_kn / area_cm2(trial.need("diameter_mm")) > MOST_MPA:
        raise trial.error("failure_force_kn", _TOO_HIGH)
    test.area_cm2 = _area(trial)
    if test.area_cm2:
        test.r_oc = MPA_PER_KN_CM2 * test.force_kn / test.area_cm2
        trial.out.add("r_oc_mpa", test.r_oc)
    _check_end(test)
    _check_rate(test)
    return test


def _curve(trial: Trial[SpecimenParams]) -> tuple[Floats, Floats] | None:
    sheet = trial.sheet
    sheet.drop_unfinished(["force_kn", "axial_displacement_mm"])
    if not len(sheet):
        return None
    height, mm, force = trial.need("height_mm"), sheet["axial_displacement_mm"], sheet["force_kn"]
    stress = MPA_PER_KN_CM2 * force / area_cm2(trial.need("diameter_mm"))
    sheet.refuse("time_s", falls(sheet["time_s"]), "время идёт назад")
    sheet.refuse("force_kn", stress > MOST_MPA, _TOO_HIGH)
    sheet.refuse("axial_displacement_mm", mm > height / 2, "сравнима с высотой образца; проверьте единицы измерения")
    sheet.refuse("axial_displacement_mm", falls(mm, 0.5), "деформация убывает; строки разгрузки исключите")
    trial.out.columns = {"strain": sheet.spread(mm / height)}
    return mm, force


def _area(trial: Trial[SpecimenParams]) -> float | None:
    """The initial area for a brittle failure (6.16), the final one for a plastic (6.17)."""
    params, initial = trial.params, trial.need("diameter_mm")
    keys = ("final_diameter_mm", "final_diameter_2_mm", "final_diameter_3_mm")
    measured = {key: value for key in keys if (value := getattr(params, key))}
    if params.failure is None:
        trial.note("no_failure_kind", "6.3.7.2", "Не указан характер разрушения: R_{oc} не определён.")
        return None
    if params.failure == "brittle":
        return area_cm2(initial)
    if not measured:
        message = "При пластическом разрушении нужен диаметр после опыта: R_{oc} не определён."
        trial.note("no_final_diameter", "6.3.7.2", message)
        return None
    for key, value in measured.items():
        if not 0.98 * initial <= value <= 2 * initial:
            raise trial.error(key, "не может быть меньше начального диаметра или вдвое больше его")
    return area_cm2(fmean(measured.values()))


def _check_end(test: Crushed) -> None:
    trial, params = test.trial, test.trial.params
    reached = float(test.curve[0].max()) if test.curve else test.shortening_mm
    if reached is None or params.height_mm is None:
        if params.failure == "plastic" or params.height_mm is None:
            trial.note("no_height", "6.3.4.3", "Не указана высота образца: начальная или при разрушении.")
        return
    short = round_to(reached / params.height_mm, "0.01") < LIMIT_STRAIN
    if params.failure == "plastic" and short:
        message = f"Пластичный образец сжат до ε = {show(reached / params.height_mm, '0.01')}, а нужно до 0,20."
        trial.note("stopped_early", "6.3.4.2", message)
    elif (
        params.failure == "brittle"
        and test.shortening_mm
        and test.shortening_mm >= 0.975 * LIMIT_STRAIN * params.height_mm
    ):
        message = "Разрушение названо хрупким, но нагрузка росла до ε = 0,20: проверьте характер разрушения."
        trial.note("failure_kind", "6.3.4.2", message)


def _check_rate(test: Crushed) -> None:
    trial, params = test.trial, test.trial.params
    if params.step_s:
        if params.step_s > 5:
            trial.note("loading_rate", "6.3.4.1", f"Ступень длилась {show(params.step_s)} с, а допустимо до 5 с.")
        return
    rate = test.shortening_mm / params.duration_s if test.shortening_mm and params.duration_s else None
    if rate is None and test.curve and (timed := trial.sheet.given("time_s") & (test.curve[1] > 0)).any():
        elapsed = np.ptp(trial.sheet["time_s"][timed])
        rate = float(np.ptp(test.curve[0][timed]) / elapsed) if elapsed > 1e-6 else None
    if rate is not None and round_to(rate, "0.01") < 1:
        trial.note("loading_rate", "6.3.4.1", f"Скорость деформирования {show(rate, '0.01')} мм/с меньше 1 мм/с.")
