"""Moduli and lateral ratios of semi-rock: 5.2.5.3."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...catalogue import figures
from ...constructions.linear import linear_range
from ...constructions.secant import SLACK, rising, value_at_stress
from ...numbers import round_to, show
from ...readings import Floats
from ...trial import Trial
from ..rock import PLAUSIBLE_MODULUS_MPA
from .curve import Curve
from .inputs import Params, SpecimenParams

RANGE = "modulus"
CLAUSE = "5.2.5.3"
Ends = tuple[float, float]


@dataclass(frozen=True)
class Secant:
    """The stress and the strains at both ends of the range, on one branch."""

    unloading: bool
    stress: Ends
    axial: Ends
    lateral: Ends | None

    @property
    def modulus(self) -> float:
        return _change(self.stress) / _change(self.axial)  # 5.10

    @property
    def ratio(self) -> float | None:
        return _change(self.lateral) / _change(self.axial) if self.lateral else None  # 5.11


def _change(ends: Ends) -> float:
    return ends[1] - ends[0]


def find_moduli(trial: Trial[SpecimenParams], series: Params, curve: Curve, state: str) -> list[Secant]:
    given = series.modulus_range_mpa
    # Both moduli belong to one range, so a range of our own choosing must end where the unloading begins.
    searched = slice(curve.unloadings[-1].start + 1 if curve.unloadings and not given else None)
    found = linear_range(
        trial,
        curve.axial[searched],
        curve.stress[searched],
        key=RANGE,
        label="Диапазон для модулей",
        unit="МПа",
        clause=CLAUSE,
        given=given,
    )
    if found is None:
        return []
    ends = found.low, found.high
    conditions = {"state": state, "stretch": "linear"}
    if given:
        moved = {f"{RANGE}_from", f"{RANGE}_to"} & trial.params.picks.keys()
        conditions = {
            "state": state,
            "range_mpa": figures(*([round_to(at, "0.01") for at in ends] if moved else given)),
        }
    loading = _secant(curve, rising(curve.stress), ends, unloading=False)
    backwards = (np.arange(rows.start, rows.stop)[::-1] for rows in curve.unloadings)
    unloading = next(filter(None, (_secant(curve, rows, ends, unloading=True) for rows in backwards)), None)
    if loading is None:
        trial.note("no_modulus", CLAUSE, "В диапазоне для модулей деформация не растёт: E не определён.")
    if unloading is None and curve.unloadings:
        message = "Разгрузка не охватывает диапазон для модулей или деформация в нём не убывает: E_{у} не определён."
        trial.note("no_elastic_modulus", CLAUSE, message)
    if loading and unloading and unloading.modulus < 0.95 * loading.modulus:
        trial.note("soft_unloading", None, "Модуль упругости меньше модуля деформации: проверьте отсчёты.")
    secants = [secant for secant in (loading, unloading) if secant]
    for secant in secants:
        _report(trial, secant, conditions, measured_across=not np.isnan(curve.lateral).all())
    return secants


def _secant(curve: Curve, rows: NDArray[np.intp], ends: Ends, *, unloading: bool) -> Secant | None:
    """`rows` go in the order of rising stress."""
    axial, lateral = (_at_ends(curve.stress[rows], strain[rows], ends) for strain in (curve.axial, curve.lateral))
    return Secant(unloading, ends, axial, lateral) if axial and _change(axial) > 1e-9 else None


def _at_ends(stress: Floats, strain: Floats, ends: Ends) -> Ends | None:
    known = ~np.isnan(strain)
    stress, strain = stress[known], strain[known]
    if len(stress) < 2 or max(stress.min() - ends[0], ends[1] - stress.max()) > SLACK * np.ptp(stress):
        return None
    return value_at_stress(stress, strain, ends[0]), value_at_stress(stress, strain, ends[1])


def _report(trial: Trial[SpecimenParams], secant: Secant, conditions: dict[str, str], *, measured_across: bool) -> None:
    modulus, ratio = ("e_elastic_mpa", "nu_elastic") if secant.unloading else ("e_mpa", "nu")
    branch = "При разгрузке" if secant.unloading else "При нагружении"
    trial.out.add(modulus, secant.modulus, "1", **conditions)
    if not PLAUSIBLE_MODULUS_MPA[0] <= secant.modulus <= PLAUSIBLE_MODULUS_MPA[1]:
        trial.note("implausible_modulus", None, f"{branch} модуль неправдоподобен: проверьте единицы измерения.")
    if secant.ratio is None:
        if measured_across:
            trial.note("no_lateral", "5.2.4.5", f"{branch} поперечные деформации измерены не во всём диапазоне.")
        return
    rounded = round_to(secant.ratio, "0.01")
    if possible := 0 < rounded <= 1:
        trial.out.add(ratio, secant.ratio, None, **conditions)
    if not 0 < rounded <= 0.5:
        meaning = "объём образца растёт" if possible else "коэффициент не определён"
        message = (
            f"{branch} Δε_{{2}}/Δε_{{1}} = {show(rounded, '0.01')}, вне пределов от 0 до 0,5: {meaning}. "
            "Проверьте поперечные датчики и диапазон."
        )
        trial.note("implausible_ratio", None, message)
