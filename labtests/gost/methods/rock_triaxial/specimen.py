"""One specimen: its failure at each cell pressure (8.1, 8.2, В.13) and its residual strength (В.11, В.16)."""

from dataclasses import dataclass, field

import numpy as np

from ...constructions.failure import failure_point, value_at
from ...constructions.plateau import Plateau, plateau
from ...trial import Trial
from . import checks
from .curve import LEAST_STAGE_ROWS, TOO_HIGH, UNLOADED, Curve, deviator, read_curve, release_row, stage_spans
from .inputs import MAX_AXIAL_MPA, STRESS_STEP, Params, SpecimenParams

SOFTENED = 0.95  # of the peak: a single test that ends above this has no residual stretch
MOST_RELEASE_POINTS = 10
_STATED = ("sigma1_f_mpa", "failure_force_kn", "sigma1_r_mpa")
_BELOW_CELL = "вертикальное напряжение должно быть больше давления в камере"


@dataclass(frozen=True)
class Failure:
    sigma3: float
    sigma1: float
    stage: int | None = None
    strain: float | None = None

    @property
    def q(self) -> float:
        return self.sigma1 - self.sigma3


@dataclass
class Core:
    trial: Trial[SpecimenParams]
    failures: list[Failure] = field(default_factory=list)
    residuals: list[Failure] = field(default_factory=list)
    curve: Curve | None = None
    first_stage: slice | None = None
    plateau: Plateau | None = None


def evaluate(trial: Trial[SpecimenParams], series: Params) -> Core | None:
    checks.check_size(trial)
    trial.sheet.drop_unfinished(["axial_displacement_mm", "force_kn"])
    core, staged = Core(trial), series.procedure == "multistage"
    stated = [key for key in _STATED if getattr(trial.params, key) is not None]
    if stated and (staged or len(trial.sheet)):
        raise trial.error(stated[0], "заполняется только в одностадийном испытании без отсчётов")
    _from_stage_table(core, staged)
    if stated:
        _from_stated(core, series)
    elif len(trial.sheet):
        _from_readings(core, series)
    elif not core.failures:
        trial.note("no_readings", None, "Нет ни отсчётов, ни напряжения при разрушении.")
        return None
    if staged:
        checks.check_stages(trial, [failure.sigma3 for failure in core.failures], series)
    elif core.failures:
        trial.out.add("sigma3_mpa", core.failures[0].sigma3, STRESS_STEP)
        trial.out.add("sigma1_f_mpa", core.failures[0].sigma1, STRESS_STEP)
    if core.residuals:
        conditions = {"pressure_mpa": checks.nominal(core.residuals[0].sigma3)} if staged else {}
        trial.out.add("sigma1_r_mpa", core.residuals[0].sigma1, STRESS_STEP, **conditions)
    if core.failures:
        greatest = max(item.q if series.load_cell == "deviator" else item.sigma1 for item in core.failures)
        checks.check_press(trial, greatest, series)
    return core


def _from_stated(core: Core, series: Params) -> None:
    trial, params = core.trial, core.trial.params
    sigma3, sigma1, key = trial.need("cell_pressure_mpa"), params.sigma1_f_mpa, "sigma1_f_mpa"
    if params.failure_force_kn is not None:
        key = "failure_force_kn"
        if sigma1 is not None:
            raise trial.error(key, "задайте либо нагрузку, либо напряжение при разрушении")
        sigma1 = sigma3 + float(deviator(trial, series, np.array(params.failure_force_kn), np.array(sigma3)))
    if sigma1 is None:
        raise trial.error(key, "обязательное поле, если задано остаточное напряжение")
    if not sigma3 < sigma1 <= MAX_AXIAL_MPA:
        raise trial.error(key, _BELOW_CELL if sigma1 <= sigma3 else TOO_HIGH)
    core.failures.append(Failure(sigma3, sigma1))
    if (residual := params.sigma1_r_mpa) is not None:
        if not sigma3 < residual <= sigma1:
            raise trial.error("sigma1_r_mpa", "должно лежать между давлением в камере и напряжением при разрушении")
        core.residuals.append(Failure(sigma3, residual))


def _from_stage_table(core: Core, staged: bool) -> None:
    table, keys = core.trial.table("stages"), ["stages_sigma3_mpa", "stages_sigma1_f_mpa"]
    table.drop_unfinished(keys)
    if not staged or len(core.trial.sheet):
        table.refuse(keys[1], table.given(keys[1]), "заполняется только в многостадийном испытании без отсчётов")
    table.refuse(keys[1], table[keys[1]] <= table[keys[0]], _BELOW_CELL)
    for row, sigma3, sigma1 in zip(table.rows, table[keys[0]], table[keys[1]], strict=True):
        core.failures.append(Failure(float(sigma3), float(sigma1), int(row) + 1))


def _from_readings(core: Core, series: Params) -> None:
    trial, staged = core.trial, series.procedure == "multistage"
    core.curve = curve = read_curve(trial, series)
    checks.check_load_cell(trial, curve, series)
    release = release_row(curve)
    spans = stage_spans(trial.sheet, curve[:release]) if staged else [slice(0, release)]
    if staged and not trial.sheet.has("stage"):
        checks.check_passed_over(trial, curve[:release], spans)
    if not spans:
        return
    core.first_stage, failure = spans[0], None
    for number, span in enumerate(spans, start=1):
        if failure := _failure(trial, curve[span], series, number if staged else None):
            core.failures.append(failure)
    if failure and series.loading != "rising_load":
        _residual(core, curve[spans[-1]], failure)
    if staged and not core.residuals:
        trial.note("no_residual", "В.11", "Установившийся девиатор на последней стадии не получен.")
    elif staged:
        _release(core, curve[release:])


def _failure(trial: Trial[SpecimenParams], stage: Curve, series: Params, number: int | None) -> Failure | None:
    key, label = (f"failure_{number}", f"Разрушение на стадии {number}") if number else ("failure", "Точка разрушения")
    point = failure_point(trial, stage.strain, stage.q, unit="%", clause="8.2", key=key, label=label)
    if point is None:
        message = f"{label}: вертикальное напряжение не превысило давления в камере. Проверьте нагрузку и её единицы."
        trial.note("no_failure", "7.5", message)
        return None
    strain, q = point
    manual = key in trial.params.picks
    sigma3 = value_at(stage.strain, stage.sigma3, strain) if manual else float(stage.sigma3[np.argmax(stage.q)])
    checks.check_loading(trial, stage, series, number)
    return Failure(sigma3, sigma3 + q, number, strain)


def _residual(core: Core, stage: Curve, failure: Failure) -> None:
    top = int(np.argmax(stage.q))
    # An unloading at the end takes the strain back or the load off; neither is sliding.
    after = stage[top : top + int(np.argmax(stage.strain[top:])) + 1]
    after = after[after.q > UNLOADED * failure.q]
    if len(after.q) <= LEAST_STAGE_ROWS or (failure.stage is None and after.q[-1] > SOFTENED * stage.q[top]):
        return
    label = "Начало остаточной прочности"
    core.plateau = found = plateau(
        core.trial, after.strain, after.q, key="residual", label=label, unit="%", clause="В.11"
    )
    if found:
        sigma3 = float(np.median(after.sigma3[np.maximum.accumulate(after.strain) >= found.start - 1e-9]))
        core.residuals.append(Failure(sigma3, sigma3 + found.level, failure.stage, found.end))


def _release(core: Core, release: Curve) -> None:
    """В.12, В.16: while the specimen goes on sliding, each reading at a falling pressure is a residual state."""
    count = len(release.q)
    if not count:
        core.trial.note("no_release", "В.12", "Нет отсчётов при снижении давления в камере после последней стадии.")
    for row in np.linspace(0, count - 1, min(count, MOST_RELEASE_POINTS)).round().astype(int):
        last, sigma3, strain = core.residuals[-1], float(release.sigma3[row]), float(release.strain[row])
        if strain > (last.strain or 0) and sigma3 < last.sigma3 and release.q[row] > 0:
            core.residuals.append(Failure(sigma3, float(release.sigma1[row]), None, strain))
    if len(core.residuals) > 1:
        message = "Остаточная прочность найдена по установившемуся девиатору и отсчётам при снижении давления в камере."
        core.trial.note("residual_from_release", "В.16", message)
