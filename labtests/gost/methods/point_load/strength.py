"""Tensile strength of each specimen, and compressive strength of each batch: 9.1."""

from dataclasses import dataclass
from statistics import fmean, stdev

from ...numbers import show
from ...result import Result
from ...trial import Scope, Trial
from ..rock import MOISTURE_STATES
from .factors import STANDARD_RADIUS_MM, compression_factor, has_radius
from .inputs import DIRECTIONS, FRACTURES, Params, SpecimenParams

MAX_TENSILE_MPA = 100
PLAUSIBLE_TENSILE_MPA = (0.02, 40)
STATE_ORDER = ("saturated", "natural", "air_dry")  # the method's own state is the first (7.8)


@dataclass(frozen=True)
class Break:
    index: int
    state: str
    direction: str | None
    load_kn: float
    area_cm2: float
    sigma_t: float
    measured: bool


@dataclass(frozen=True)
class Batch:
    """What the standard calls a series: the valid breaks of one state and one direction."""

    state: str
    direction: str | None
    breaks: list[Break]
    sigma_t: float
    line: tuple[float, float] | None  # Rc = a·σp + b
    own_line: bool

    @property
    def rc(self) -> float | None:
        rc = self.line[0] * self.sigma_t + self.line[1] if self.line else 0
        return rc if rc > 0 else None

    @property
    def variation(self) -> float | None:
        return stdev(item.sigma_t for item in self.breaks) / self.sigma_t if len(self.breaks) > 1 else None

    @property
    def title(self) -> str:
        direction = f", направление {DIRECTIONS[self.direction]}" if self.direction else ""
        return MOISTURE_STATES[self.state].capitalize() + direction


def split(trial: Trial[SpecimenParams], series: Params) -> Break | None:
    params, state = trial.params, trial.params.state or series.state
    load, area = params.failure_load_kn, params.fracture_area_cm2
    if params.fracture != "valid":
        message = f"Раскол {FRACTURES[params.fracture]}: испытание недействительно и в расчёт не вошло."
        trial.note("invalid_break", "8.1.4", message)
        return None
    if load is None or area is None:
        if load or area:
            trial.note("unfinished", "9.1.1", f"Не указана {'площадь раскола' if load else 'разрушающая сила'}.")
        return None
    sigma_t = 7.5 * load / area * 0.51 * area**0.25  # formulas 1 and 2
    if series.indenter_factor and not has_radius(params.indenter_radius_mm, STANDARD_RADIUS_MM):
        sigma_t *= series.indenter_factor  # 6.1.2
    if sigma_t > MAX_TENSILE_MPA:
        raise trial.error("failure_load_kn", f"даёт σp выше {MAX_TENSILE_MPA} МПа; проверьте единицы измерения")
    if not PLAUSIBLE_TENSILE_MPA[0] <= sigma_t <= PLAUSIBLE_TENSILE_MPA[1]:
        message = f"σ_{{p}} = {show(sigma_t, '0.001')} МПа неправдоподобен: проверьте единицы измерения."
        trial.note("implausible_strength", None, message)
    trial.out.add("sigma_t_mpa", sigma_t, state=state)
    return Break(trial.index, state, params.direction, load, area, sigma_t, bool(params.height_mm and params.width_mm))


def gather(breaks: list[Break], series: Params, result: Result) -> list[Batch]:
    if series.correlation_intercept_mpa is not None:
        Scope(series, result).need("correlation_factor")
    batches = []
    for state in STATE_ORDER:
        alike = [item for item in breaks if item.state == state]
        directions = {item.direction for item in alike}
        if directions >= DIRECTIONS.keys():
            for item in alike:
                if item.direction is None:
                    message = "Направление нагрузки не указано: образец не вошёл ни в одну из двух серий."
                    result.note("no_direction", "7.1", message, item.index)
            batches += [_batch([item for item in alike if item.direction == way], way, series) for way in DIRECTIONS]
        elif alike:
            batches.append(_batch(alike, directions.pop() if len(directions) == 1 else None, series))
    return batches


def _batch(breaks: list[Break], direction: str | None, series: Params) -> Batch:
    state, mean = breaks[0].state, fmean(item.sigma_t for item in breaks)
    if series.correlation_factor and series.correlation_state in (None, state):
        own = series.correlation_factor, series.correlation_intercept_mpa or 0.0
        return Batch(state, direction, breaks, mean, own, own_line=True)
    factor = compression_factor(series.rock_group, mean)
    return Batch(state, direction, breaks, mean, (factor, 0.0) if factor else None, own_line=False)
