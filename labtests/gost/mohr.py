"""Strength from the principal stresses at failure (GOST 12248, 5.3.7.3 and 5.3.7.5), and its two charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .catalogue import RESIDUAL, Envelope
from .fitting import count_levels, degrees, strength_line
from .numbers import exceeds, show
from .result import Chart, Heading, Result, Trace

Pairs = Sequence[tuple[float, float]]  # σ3 and σ1, MPa


@dataclass(frozen=True)
class PrincipalLine:
    """σ1 = n·σ3 + m."""

    n: float
    m: float

    @property
    def tan_phi(self) -> float:
        return (self.n - 1) / (2 * math.sqrt(self.n))  # 5.18

    @property
    def phi(self) -> float:
        return degrees(self.tan_phi)

    @property
    def c(self) -> float:
        return self.m / (2 * math.sqrt(self.n))  # 5.19


@dataclass(frozen=True)
class Family:
    """Failures that share a line. `names` and `colours` go circle by circle; without them, circles follow `colour`."""

    pairs: Pairs
    line: PrincipalLine | None
    name: str = "Опытные точки"
    colour: int = 0
    names: Sequence[str] = ()
    colours: Sequence[int] = ()


def fit(
    pairs: Pairs,
    envelope: Envelope,
    result: Result,
    clause: str,
    *,
    effective: bool = False,
    count_clause: str | None = None,
    phi_step: str | None = None,
    c_step: str | None = None,
) -> PrincipalLine | None:
    """Adds the envelope's φ, c and tg φ to the result, or a finding that says why there are none."""
    mark = "_{r}" if envelope is RESIDUAL else _prime(effective)
    names, minor = f"φ{mark} и c{mark}", f"σ{_prime(effective)}_{{3}}"
    if (levels := count_levels(sigma3 for sigma3, _ in pairs)) < 3:
        message = f"Для {names} нужны испытания при трёх разных {minor}, а есть при {levels}."
        result.note("too_few_specimens", count_clause or clause, message)
        return None
    fitted = strength_line(pairs)
    if exceeds(1, fitted.tan_phi):
        message = f"Девиатор при разрушении убывает с ростом {minor} (N < 1): {names} не определены."
        result.note("negative_friction", clause, message)
        return None
    if fitted.refitted:
        message = (
            f"Прямая наименьших квадратов даёт отрицательное сцепление (M = {show(fitted.free_c, '0.0001')} МПа). "
            f"{names} определены по прямой через начало координат, как в ГОСТ 20522."
        )
        result.note("negative_cohesion", clause, message)
    line = PrincipalLine(max(fitted.tan_phi, 1.0), fitted.c)
    result.add(envelope.phi, line.phi, phi_step)
    result.add(envelope.c, line.c, c_step)
    result.add(envelope.tan_phi, line.tan_phi)
    return line


def circles_chart(
    families: Sequence[Family], *, effective: bool = False, step: str = "0.001", key: str = "mohr", section: str = ""
) -> Chart:
    """Mohr's circles and their envelopes. `step` rounds the stresses in the legend."""
    sigma, angles, traces = f"σ{_prime(effective)}", np.linspace(0, math.pi, 61), []
    for family in families:
        for number, (sigma3, sigma1) in enumerate(family.pairs):
            centre, radius = (sigma1 + sigma3) / 2, (sigma1 - sigma3) / 2
            traces.append(
                Trace(
                    name=family.names[number] if family.names else "",
                    x=(centre - radius * np.cos(angles)).tolist(),
                    y=(radius * np.sin(angles)).tolist(),
                    style="line",
                    colour=family.colours[number] if family.colours else family.colour,
                )
            )
        if line := family.line:
            ends = [0.0, max(sum(pair) / 2 for pair in family.pairs)]
            name = f"τ = {show(line.tan_phi, '0.001')}·{sigma} + {show(line.c, step)}"
            taus = [line.tan_phi * end + line.c for end in ends]
            traces.append(Trace(name=name, x=ends, y=taus, style="dashed", colour=family.colour))
    return Chart(
        key=key,
        title=f"Диаграмма Кулона — Мора τ = f({sigma})",
        x=Heading(label="Нормальное напряжение", symbol=sigma, unit="МПа"),
        y=Heading(label="Касательное напряжение", symbol="τ", unit="МПа"),
        traces=traces,
        section=section,
        same_scale=True,
    )


def principal_chart(
    families: Sequence[Family],
    *,
    effective: bool = False,
    step: str = "0.001",
    key: str = "principal",
    section: str = "",
) -> Chart:
    """σ1 against σ3 at failure, which shows the scatter about the line."""
    major, minor = (f"σ{_prime(effective)}_{{{axis}f}}" for axis in (1, 3))
    traces = []
    for family in (family for family in families if family.pairs):
        sigma3, sigma1 = map(list, zip(*family.pairs, strict=True))
        traces.append(Trace(name=family.name, x=sigma3, y=sigma1, style="points", colour=family.colour))
        if line := family.line:
            ends, name = [0.0, max(sigma3)], f"N = {show(line.n, '0.001')}; M = {show(line.m, step)} МПа"
            majors = [line.n * end + line.m for end in ends]
            traces.append(Trace(name=name, x=ends, y=majors, style="line", colour=family.colour))
    return Chart(
        key=key,
        title=f"График {major} = f({minor})",
        x=Heading(label="Боковое напряжение", symbol=minor, unit="МПа"),
        y=Heading(label="Осевое напряжение", symbol=major, unit="МПа"),
        traces=traces,
        section=section,
    )


def _prime(effective: bool) -> str:
    return "′" if effective else ""
