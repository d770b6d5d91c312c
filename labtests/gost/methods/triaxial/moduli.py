"""Deformability from a drained test (5.3.7.6 to 5.3.7.8)."""

from dataclasses import dataclass

import numpy as np

from ...catalogue import figures
from ...constructions.linear import LinearRange, linear_range
from ...constructions.secant import rising, value_at_stress
from ...fitting import straight
from ...numbers import round_to, show
from ...readings import Floats
from ...trial import Trial
from .body import UNITS
from .checks import is_steady
from .curve import Curve
from .inputs import SpecimenParams
from .strength import LIMIT_STRAIN, Failure

STIFFEST_MPA = 2000
LATE_START = 0.15  # of the greatest deviator


@dataclass(frozen=True)
class Stiffness:
    line: LinearRange | None
    half: tuple[float, float] | None  # (σ1)50 and (ε1)50


class Moduli:
    def __init__(self, trial: Trial[SpecimenParams], curve: Curve) -> None:
        self.trial, self.curve = trial, curve
        self.cell = trial.need("cell_pressure_mpa")
        self.start = self.cell + (trial.params.initial_deviator_mpa or 0)  # σ1c
        self.pore = 0.0 if curve.pore is None else float(curve.pore[0])
        self.conditions = {"confining_mpa": figures(round_to(max(self.cell - self.pore, 0), "0.005"))}
        self.sigma1 = self._from_start(curve.sigma3 + curve.deviator, self.start)
        self.strain = self._from_start(curve.strain)

    def _from_start(self, values: Floats, start: float = 0.0) -> Floats:
        """Up to the limit of strain, and from the end of consolidation even if that row was not written."""
        strain = self.curve.strain
        values = values[np.maximum.accumulate(strain) <= LIMIT_STRAIN + 0.01]
        return np.append(start, values) if strain[0] > 1e-4 else values

    def evaluate(self, failure: Failure | None) -> Stiffness | None:
        if not is_steady(self.curve.sigma3, self.cell):
            self.trial.note("no_moduli", "5.3.7.7", "Давление в камере непостоянно: модули не определены.")
            return None
        given = self.trial.params.modulus_range_mpa
        # A seating load puts the first reading a little above the cell pressure, from which ranges usually start.
        if given and self.cell - 1e-9 <= given[0] < self.sigma1[0] < given[0] + 0.1 * (given[1] - given[0]):
            given = float(self.sigma1[0]), given[1]
        label = "Диапазон σ_{1} для модуля"
        line = linear_range(
            self.trial, self.strain, self.sigma1, key="modulus", label=label, unit="МПа", clause="5.3.7.6", given=given
        )
        if line:
            self._linear(line)
        return Stiffness(line, self._secant(failure) if failure else None)

    def _linear(self, line: LinearRange) -> None:
        e, out, conditions = line.slope, self.trial.out, self.conditions  # 5.22
        if e > STIFFEST_MPA:
            self.trial.note("implausible_modulus", None, f"E = {show(e, '1')} МПа неправдоподобен для грунта: {UNITS}.")
        moved = {"modulus_from", "modulus_to"} & self.trial.params.picks.keys()
        if given := self.trial.params.modulus_range_mpa:
            ends = (round_to(max(end - self.pore, 0), "0.001") for end in ((line.low, line.high) if moved else given))
            conditions = conditions | {"range_mpa": figures(*ends)}
        elif not moved and line.low - self.start > LATE_START * (self.sigma1.max() - self.start):
            message = (
                f"Диапазон не задан, а прямой участок найден лишь с σ_{{1}} = {show(line.low, '0.001')} МПа: "
                "E не относится к началу нагружения. Задайте диапазон по программе испытаний."
            )
            self.trial.note("late_linear_range", "5.3.7.6", message)
        out.add("e_mpa", e, None, **conditions)
        nu = self._nu(line)
        if nu is None:
            return
        if not 0 <= nu <= 1:
            message = f"Получено ν = {show(nu, '0.01')}: ν, G и K не определены. Проверьте знак и единицы ΔV."
            self.trial.note("nu_out_of_range", "5.3.7.7", message)
            return
        out.add("nu", nu, None, **conditions)
        out.add("g_mpa", e / (2 * (1 + nu)), None, **conditions)  # 5.25
        if round_to(nu, "0.01") < 0.5:
            out.add("k_mpa", e / (3 * (1 - 2 * nu)), None, **conditions)  # 5.26
        else:
            message = (
                f"ν = {show(nu, '0.01')}: объём образца в этом диапазоне почти не убывает или растёт, K не определён."
            )
            self.trial.note("no_bulk_modulus", "5.3.7.8", message)

    def _nu(self, line: LinearRange) -> float | None:
        """5.23 and 5.24. Both strains are fitted against stress, over the same points."""
        if self.curve.volume_strain is None:
            return None
        loading, ends, slopes = rising(self.sigma1), [line.low, line.high], []
        for strain in (self.strain, self._from_start(self.curve.volume_strain)):
            at_ends = [value_at_stress(self.sigma1[loading], strain[loading], end) for end in ends]
            fitted = straight(np.append(self.sigma1[line.rows], ends), np.append(strain[line.rows], at_ends))
            slopes.append(fitted[0] if fitted else 0.0)
        axial, volumetric = slopes
        return (axial - volumetric) / (2 * axial) if axial > 0 else None

    def _secant(self, failure: Failure) -> tuple[float, float] | None:
        """5.27 and 5.28."""
        half, loading = (failure.total[1] + self.start) / 2, rising(self.sigma1)
        sigma1, strains = self.sigma1[loading], self.strain[loading]
        strain = value_at_stress(sigma1, strains, half)
        if half <= self.start or strain < 1e-6 or not ((strains > 1e-6) & (sigma1 < failure.total[1] - 1e-9)).any():
            self.trial.note("no_e50", "5.3.7.8", "До разрушения слишком мало отсчётов: E_{50} не определён.")
            return None
        if not ((strains > 1e-6) & (sigma1 <= half + 1e-9)).any():
            message = "До половины разрушающей нагрузки нет отсчётов: E_{50} найден по хорде и может быть занижен."
            self.trial.note("coarse_e50", "5.3.7.8", message)
        self.trial.out.add("e50_mpa", (half - self.start) / strain, None, **self.conditions)
        return half, strain
