"""φ and c from shear tests at several normal stresses, and the chart τ = f(σ)."""

from collections.abc import Sequence
from dataclasses import dataclass

from .catalogue import RESIDUAL, Envelope
from .fitting import StrengthLine, count_levels, degrees, strength_line
from .numbers import show
from .result import Chart, Heading, Result, Trace

Pairs = Sequence[tuple[float, float]]  # σ and τ, MPa

PLAUSIBLE_PHI_DEG = 60
PLAUSIBLE_C_MPA = 1
PLAUSIBLE_TAU_MPA = 0.001
TAU = Heading(label="Касательное напряжение", symbol="τ", unit="МПа")


@dataclass(frozen=True)
class Clauses:
    """Where a standard asks for three stresses, states the line, and gives its least squares."""

    count: str
    line: str
    squares: str


@dataclass(frozen=True)
class Family:
    """Points that share a line."""

    pairs: Pairs
    line: StrengthLine | None
    name: str = "Опытные точки"
    colour: int = 0


def fit(pairs: Pairs, envelope: Envelope, result: Result, clauses: Clauses) -> StrengthLine | None:
    """Adds the envelope's φ, c and tg φ to the result, or a finding that says why there are none."""
    names = "φ_{r} и c_{r}" if envelope is RESIDUAL else "φ и c"
    if (levels := count_levels(sigma for sigma, _ in pairs)) < 3:
        message = f"Для {names} нужны срезы при трёх разных нормальных напряжениях, а есть при {levels}."
        result.note("too_few_specimens", clauses.count, message)
        return None
    line = strength_line(pairs)
    if line.tan_phi < 0:
        message = f"Сопротивление срезу убывает с ростом нормального напряжения: {names} не определены."
        result.note("negative_friction", clauses.line, message)
        return None
    if line.refitted:
        message = (
            f"Прямая наименьших квадратов даёт отрицательное сцепление ({show(line.free_c, '0.0001')} МПа). "
            f"{names} определены по прямой через начало координат, как в ГОСТ 20522."
        )
        result.note("negative_cohesion", clauses.squares, message)
    weakest = min(tau for _, tau in pairs)
    if degrees(line.tan_phi) > PLAUSIBLE_PHI_DEG or line.c > PLAUSIBLE_C_MPA or weakest < PLAUSIBLE_TAU_MPA:
        result.note("implausible_strength", None, f"{names} неправдоподобны для грунта: проверьте единицы измерения.")
    result.add(envelope.phi, degrees(line.tan_phi))
    result.add(envelope.c, line.c)
    result.add(envelope.tan_phi, line.tan_phi)
    return line


def envelope_chart(families: Sequence[Family]) -> Chart:
    traces = []
    for family in families:
        if not family.pairs:
            continue
        sigmas, taus = map(list, zip(*family.pairs, strict=True))
        traces.append(Trace(name=family.name, x=sigmas, y=taus, style="points", colour=family.colour))
        if line := family.line:
            ends = [0.0, max(sigmas)]
            name = f"τ = {show(line.tan_phi, '0.001')}·σ + {show(line.c, '0.001')}"
            traces.append(Trace(name=name, x=ends, y=list(map(line.at, ends)), style="line", colour=family.colour))
    return Chart(
        key="envelope",
        title="График τ = f(σ)",
        x=Heading(label="Нормальное напряжение", symbol="σ", unit="МПа"),
        y=TAU,
        traces=traces,
        same_scale=True,
    )
