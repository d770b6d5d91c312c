"""From the readings to stresses and strain (formula 1), and their division into stages (annex В)."""

from dataclasses import dataclass
from itertools import dropwhile, pairwise

import numpy as np

from ...readings import Floats, Mask, Sheet, falls, runs
from ...trial import Scope, Trial
from ...units import MPA_PER_KN_CM2, area_cm2
from .inputs import MAX_AXIAL_MPA, Params, SpecimenParams

SAME_PRESSURE = 0.04  # 6.6 allows 2 % either way
PRESSURE_NOISE_MPA = 0.02
GAUGE_NOISE_MM = 0.05
MOST_STRAIN_PCT = 50
MOST_MODULUS_MPA = 1e6
MOST_STAGES = 20
LEAST_STAGE_ROWS = 3
UNLOADED = 0.02  # of the greatest deviator
TOO_HIGH = f"даёт напряжение выше {MAX_AXIAL_MPA} МПа; проверьте единицы измерения"


@dataclass(frozen=True)
class Curve:
    strain: Floats  # %
    sigma3: Floats
    q: Floats
    seconds: Floats

    def __getitem__(self, rows: slice | Mask) -> "Curve":
        return Curve(self.strain[rows], self.sigma3[rows], self.q[rows], self.seconds[rows])

    @property
    def sigma1(self) -> Floats:
        return self.sigma3 + self.q


def deviator(trial: Trial[SpecimenParams], series: Params, force: Floats, sigma3: Floats) -> Floats:
    """Formula 1, on the initial area."""
    stress = MPA_PER_KN_CM2 * force / area_cm2(trial.need("diameter_mm"))
    return stress if series.load_cell == "deviator" else stress - sigma3


def read_curve(trial: Trial[SpecimenParams], series: Params) -> Curve:
    sheet, height = trial.sheet, trial.need("height_mm")
    force, displacement = sheet["force_kn"], sheet["axial_displacement_mm"]
    if sheet.has("cell_pressure_mpa") or series.procedure == "multistage":
        sheet.refuse("cell_pressure_mpa", ~sheet.given("cell_pressure_mpa"), "пропущено давление в камере")
        sigma3 = np.maximum(sheet["cell_pressure_mpa"], 0)
    else:
        sigma3 = np.full(len(sheet), trial.need("cell_pressure_mpa"))
    q = deviator(trial, series, force, sigma3)
    sheet.refuse("force_kn", sigma3 + q > MAX_AXIAL_MPA, TOO_HIGH)
    sheet.refuse("time_s", falls(sheet["time_s"]), "время идёт назад")
    rows, top = np.arange(len(sheet)), int(np.argmax(q))
    if series.procedure == "single":
        back = (np.diff(displacement, prepend=displacement[0]) < -GAUGE_NOISE_MM) & (np.diff(q, prepend=q[0]) >= 0)
        sheet.refuse("axial_displacement_mm", back & (rows <= top), "деформация убывает, а нагрузка не падает")
        if falls(displacement[: top + 1], GAUGE_NOISE_MM).any():
            trial.note("displacement_falls", "7.4", "До разрушения деформация уменьшалась: это разгрузка или описка.")
    if series.frame_calibration:
        own = Scope(series, trial.result).calibrated("frame_calibration", np.maximum(force, 0), from_origin=True)
        displacement = displacement - (own - own[0])
    strain = 100 * displacement / height
    sheet.refuse(
        "axial_displacement_mm", strain > MOST_STRAIN_PCT, "больше половины высоты; проверьте единицы измерения"
    )
    rigid = q[top] - q[0] > max(5, MOST_MODULUS_MPA * (strain[top] - strain[0]) / 100)
    message = "образец почти не сжался под нагрузкой; проверьте единицы измерения и тарировку"
    sheet.refuse("axial_displacement_mm", (rows == top) & rigid, message)
    computed = {"strain_pct": strain, "sigma1_mpa": sigma3 + q, "q_mpa": q}
    trial.out.columns = {key: sheet.spread(column) for key, column in computed.items()}
    return Curve(strain, sigma3, q, sheet["time_s"])


def release_row(curve: Curve) -> int:
    """The row from which the cell pressure is let down for good (В.12), or the number of rows."""
    top = int(np.argmax(curve.sigma1))
    held = curve.sigma3[top:] >= (1 - SAME_PRESSURE) * curve.sigma3[top] - PRESSURE_NOISE_MPA
    return top + int(np.flatnonzero(held)[-1]) + 1


def stage_spans(sheet: Sheet, curve: Curve) -> list[slice]:
    """By the numbers of the stages, or else by the jumps of the cell pressure. `curve` ends before the release."""
    sigma3, wrong = curve.sigma3, np.zeros(len(sheet), dtype=bool)
    if sheet.has("stage"):
        sheet.refuse("stage", ~sheet.given("stage") | falls(sheet["stage"]), "номер стадии пропущен или убывает")
        key, spans = "stage", runs(sheet["stage"][: len(sigma3)])
    else:
        jumps = np.flatnonzero(np.abs(np.diff(sigma3)) > SAME_PRESSURE * sigma3[1:] + PRESSURE_NOISE_MPA) + 1
        key, spans = "cell_pressure_mpa", [slice(int(a), int(b)) for a, b in pairwise([0, *jumps, len(sigma3)])]
        spans = [span for span in spans if span.stop - span.start >= LEAST_STAGE_ROWS]
        least = UNLOADED * curve.q.max()
        spans = list(dropwhile(lambda span: curve.q[span].max() < least, spans))  # the all-round compression of 7.3
        for span in spans[:MOST_STAGES]:
            low, high = np.percentile(sigma3[span], (5, 95))
            wrong[span.start] = high - low > 2 * SAME_PRESSURE * high + PRESSURE_NOISE_MPA
        sheet.refuse(key, wrong, "давление меняется без скачков: заполните столбец «Номер стадии»")
    wrong[[span.start for span in spans[MOST_STAGES : MOST_STAGES + 1]]] = True
    sheet.refuse(key, wrong, f"стадий больше {MOST_STAGES}: проверьте давления и столбец «Номер стадии»")
    return spans
