"""The viscosity of ice-rich soil from the rheological curve (6.3.6, 6.3.7.5)."""

from dataclasses import dataclass

import numpy as np

from ...fitting import straight
from ...numbers import show
from ...trial import Trial
from .inputs import SpecimenParams
from .record import Record, Step

LINEAR_TO = "linear_to"
LEAST_POINTS = 3  # 6.3.6.8
# The program's own thresholds.
STRAIGHT = 0.05  # of the third point's rate
ON_THE_LINE = 0.10  # of the rate that the line predicts


@dataclass(frozen=True)
class Flow:
    """A step's stretch of constant rate."""

    step: Step
    start_h: float
    end_h: float
    start_mm: float
    mm_h: float  # 6.14
    per_h: float  # 6.15


@dataclass
class Rheology:
    flows: list[Flow]
    inside: int = 0  # how many of them lie on the initial straight part
    threshold: float | None = None  # σ1, point А
    end: tuple[float, float] | None = None  # σk−1 and its rate on the line, point В

    @property
    def complete(self) -> bool:
        return min(self.inside, len(self.flows) - self.inside) >= LEAST_POINTS


def flow_keys(step: Step) -> tuple[str, str]:
    return f"flow_{step.number}_from", f"flow_{step.number}_to"


def evaluate(trial: Trial[SpecimenParams], record: Record) -> Rheology:
    rheology = Rheology([flow for step in record.steps if (flow := _flow(trial, record, step))])
    stress = np.array([flow.step.stress for flow in rheology.flows])
    rate = np.array([flow.per_h for flow in rheology.flows])
    count = _straight_count(rheology.flows)
    automatic, high = float(stress[count - 1]) if count else None, record.steps[-1].stress
    end = trial.pick(LINEAR_TO, "Конец линейного участка", automatic, low=0, high=high, unit="МПа", clause="6.3.6.7")
    if end is not None and len(stress):
        rheology.inside = int(np.argmin(np.abs(stress - end))) + 1
    line = straight(stress[: rheology.inside], rate[: rheology.inside])
    if line is None or line[0] < 1e-12:
        message = "На реологической кривой нет начального прямого участка из трёх точек: η не определён."
        trial.note("no_viscosity", "6.3.6.7", message)
        return rheology
    slope, intercept = line
    sigma_1, sigma_b = -intercept / slope, float(stress[rheology.inside - 1])
    rate_b = slope * sigma_b + intercept
    rheology.threshold, rheology.end = sigma_1, (sigma_b, rate_b)
    trial.out.add("eta_mpa_h", (sigma_b - sigma_1) / (3 * rate_b))  # 6.19
    if sigma_1 < -0.05 * sigma_b:
        message = f"Прямая пересекает ось напряжений при σ_{{1}} = {show(sigma_1, '0.001')} МПа: проверьте скорости."
        trial.note("negative_threshold", "6.3.7.5", message)
    if not rheology.complete:
        beyond = len(stress) - rheology.inside
        message = (
            f"Точек на линейном участке — {rheology.inside}, за ним — {beyond}, а нужно не менее трёх и там и там."
        )
        trial.note("few_points", "6.3.6.8", message)
    return rheology


def _flow(trial: Trial[SpecimenParams], record: Record, step: Step) -> Flow | None:
    trend = step.trend
    ends: tuple[float | None, float | None] = (None, None)
    if trend.bounds and trend.state in ("steady", "unclear", "rising"):
        ends = trend.bounds[:2] if trend.state == "rising" else trend.bounds[1:]
    keys, label = flow_keys(step), f"Ступень {step.number}, участок постоянной скорости"
    if keys[0] in trial.params.picks and ends[1] is None:
        ends = (None, step.duration)
    start, end = (
        trial.pick(
            key, f"{label}, {word}", at, low=float(step.hours[0]), high=step.duration, unit="ч", clause="6.3.6.6"
        )
        for key, word, at in zip(keys, ("начало", "конец"), ends, strict=True)
    )
    if start is None or end is None:
        return None
    hours = np.concatenate([[start], step.hours[(step.hours > start) & (step.hours < end)], [end]])
    line = straight(hours, np.interp(hours, step.hours, step.mm)) if end > start else None
    if line is None or line[0] < 1e-9:
        trial.note("no_flow", "6.3.6.6", f"{label}: он пуст или деформация на нём не растёт.")
        return None
    return Flow(step, start, end, line[1] + line[0] * start, line[0], line[0] / record.height)


def _straight_count(flows: list[Flow]) -> int:
    """The first three points if they lie on a line, and each next one that the line so far predicts."""
    stress, rate = np.array([flow.step.stress for flow in flows]), np.array([flow.per_h for flow in flows])
    count = LEAST_POINTS
    line = straight(stress[:count], rate[:count]) if len(flows) >= count else None
    if line is None or np.abs(np.polyval(line, stress[:count]) - rate[:count]).max() > STRAIGHT * rate[count - 1]:
        return 0
    while (
        line and count < len(flows) and abs(rate[count] - (due := np.polyval(line, stress[count]))) <= ON_THE_LINE * due
    ):
        count += 1
        line = straight(stress[:count], rate[:count])
    return count
