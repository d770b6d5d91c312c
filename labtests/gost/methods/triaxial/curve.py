"""From the readings of axial loading to strains and stresses (5.3.7.1, 5.3.7.2)."""

from dataclasses import dataclass

import numpy as np

from ...numbers import show
from ...readings import Floats, carried_down, falls
from ...trial import Scope, Trial
from ...units import MPA_PER_KN_CM2
from ..common import MAX_SOIL_STRESS_MPA
from .body import MOST_SHRINKAGE, UNITS, Body, expansion
from .inputs import Params, SpecimenParams

AREA_FROM_STRAIN = 0.02  # 5.3.7.2
LATEX_MPA = 1.4  # 5.3.3.4
GAUGE_NOISE_MM = 0.05
DISPLACEMENT = "axial_displacement_mm"


@dataclass(frozen=True)
class Curve:
    """Compression is positive, and stresses are in MPa."""

    body: Body
    b: float | None  # None if the logger allowed for the area itself
    minutes: Floats  # may have blanks
    strain: Floats
    volume_strain: Floats | None
    sigma3: Floats
    deviator: Floats
    load: Floats  # the axial load on the soil, over the area at the start
    pore: Floats | None  # None where effective stresses are unknown


def has_rows(trial: Trial[SpecimenParams], series: Params) -> bool:
    """Sets aside the rows that were written ahead, and refuses gaps."""
    sheet = trial.sheet
    logged = sheet.has("deviator_mpa")
    both = sheet.given("deviator_mpa") & sheet.has("force_kn")
    sheet.refuse("deviator_mpa", both, "заполните либо нагрузку, либо девиатор по прибору")
    own = {"CU": "pore_pressure_mpa", "CD": "volume_change_cm3"}.get(series.scheme)
    sheet.drop_unfinished(
        [DISPLACEMENT, "deviator_mpa" if logged else "force_kn", *([own] if own and sheet.has(own) else [])]
    )
    return len(sheet) > 0


class Reduction:
    def __init__(self, trial: Trial[SpecimenParams], series: Scope[Params], body: Body) -> None:
        self.trial, self.sheet, self.scope, self.series, self.body = trial, trial.sheet, series, series.params, body
        self.logged = self.sheet.has("deviator_mpa")
        self.sigma3 = self._filled("cell_pressure_mpa", trial.need("cell_pressure_mpa"))

    def curve(self, back_pressure: float | None) -> Curve:
        sheet, body = self.sheet, self.body
        self._check_order()
        load = sheet["deviator_mpa"] if self.logged else self._load()
        shortening = sheet[DISPLACEMENT]
        if self.series.compression_calibration and not self.logged:  # Д.3.1
            shortening = shortening - self.scope.calibrated("compression_calibration", load.clip(0), from_origin=True)
        strain = shortening / body.height_mm  # 5.12
        volume_strain = self._volume_strain()
        columns = {"strain": strain} | ({} if volume_strain is None else {"volume_strain": volume_strain})
        b, deviator = None, load
        if not self.logged:
            b = expansion(self.trial, self.series, body, float(shortening.max()))
            columns["area_cm2"] = area = self._area(strain, volume_strain, b)
            deviator = load * body.area_cm2 / area - self._membrane(strain)  # 5.14
        columns |= {"net_deviator_mpa": deviator, "sigma1_mpa": self.sigma3 + deviator}
        self.trial.out.columns = {key: sheet.spread(values) for key, values in columns.items()}
        pore = self._pore(back_pressure)
        return Curve(body, b, sheet["time_min"], strain, volume_strain, self.sigma3, deviator, load, pore)

    def _check_order(self) -> None:
        sheet, height = self.sheet, self.body.height_mm
        moved = sheet[DISPLACEMENT]
        sheet.refuse("time_min", falls(sheet["time_min"]), "время идёт назад")
        sheet.refuse(DISPLACEMENT, moved > MOST_SHRINKAGE * height, f"сравнимо с высотой образца; {UNITS}")
        if moved[0] > moved[-1] + GAUGE_NOISE_MM:
            sheet.refuse(DISPLACEMENT, falls(moved, GAUGE_NOISE_MM), "деформация должна расти от начала нагружения")
        back = np.diff(moved, prepend=moved[0]) < -0.01 * height
        sheet.refuse(DISPLACEMENT, back, "деформация намного меньше, чем в предыдущей строке")
        if (back := falls(moved, GAUGE_NOISE_MM)).any():
            message = f"В строке {sheet.rows[back][0] + 1} деформация уменьшилась: это разгрузка или описка."
            self.trial.note("displacement_falls", "5.3.4.2", message)

    def _load(self) -> Floats:
        """Less the cell pressure on the rod, and less its friction, which can only resist."""
        force = self.sheet["force_kn"] - self.sigma3 * (self.series.rod_area_cm2 or 0) / MPA_PER_KN_CM2
        force = force - force.clip(0, self.series.rod_friction_kn or 0)
        load: Floats = MPA_PER_KN_CM2 * force / self.body.area_cm2
        too_high = f"даёт напряжение выше {MAX_SOIL_STRESS_MPA} МПа; {UNITS}"
        self.sheet.refuse("force_kn", load > MAX_SOIL_STRESS_MPA, too_high)
        return load

    def _volume_strain(self) -> Floats | None:
        sheet, key = self.sheet, "volume_change_cm3"
        if self.series.scheme != "CD":
            if np.nan_to_num(sheet[key]).any():
                message = "Дренаж при нагружении перекрыт: записанное изменение объёма в расчёт не вошло."
                self.trial.note("undrained_volume", "5.3.4.2" if self.series.scheme == "UU" else "5.3.5.7", message)
            return None
        if not sheet.has(key):
            message = "Объём при нагружении не измерен: ν, G и K не определены"
            self.trial.note("no_volume", "5.3.7.1", message + ("." if self.logged else ", площадь найдена без ε_{v}."))
            return None
        loss = sheet[key]
        if self.series.volume_gauge == "cell":
            # The entering rod takes the place of fluid that would otherwise have been pumped in.
            loss = loss + (self.series.rod_area_cm2 or 0) * sheet[DISPLACEMENT] / 10
            if self.series.expansion_calibration:  # Д.3.2
                pressures = np.append(self.sigma3, self.trial.need("cell_pressure_mpa"))
                chamber = self.scope.calibrated("expansion_calibration", pressures, from_origin=True)
                loss = loss - (chamber[:-1] - chamber[-1])
        sheet.refuse(key, np.abs(loss) > MOST_SHRINKAGE * self.body.volume_cm3, f"сравнимо с объёмом образца; {UNITS}")
        return loss / self.body.volume_cm3  # 5.13

    def _area(self, strain: Floats, volume_strain: Floats | None, b: float) -> Floats:
        """5.15 and 5.16."""
        self.sheet.refuse(DISPLACEMENT, b * strain > 0.95, f"при b = {show(b, '0.01')} площадь не определена")
        grown = (1 if volume_strain is None else 1 - volume_strain) / (1 - b * strain)
        return self.body.area_cm2 * np.where(strain > AREA_FROM_STRAIN + 1e-9, grown, 1.0)

    def _membrane(self, strain: Floats) -> Floats:
        """The axial force of a thin shell that shortens with the specimen, over the specimen's area."""
        diameter_mm = 10 * float(np.sqrt(4 * self.body.area_cm2 / np.pi))
        stiffness = (self.series.membrane_modulus_mpa or LATEX_MPA) * (self.series.membrane_thickness_mm or 0)
        return 4 * stiffness * strain.clip(0) / diameter_mm

    def _pore(self, back_pressure: float | None) -> Floats | None:
        key, scheme = "pore_pressure_mpa", self.series.scheme
        if scheme == "UU" or (scheme == "CU" and not self.sheet.has(key)):
            return None
        pore = self._filled(key, back_pressure or 0.0)
        # A liquefied sand brings u up to σ3, and two gauges may each be 2 % off (5.3.2.3).
        self.sheet.refuse(key, pore > 1.04 * self.sigma3, "поровое давление больше давления в камере")
        return np.minimum(pore, self.sigma3)

    def _filled(self, key: str, start: float) -> Floats:
        """A pressure holds until the next one is written."""
        return np.nan_to_num(carried_down(self.sheet[key]), nan=start)
