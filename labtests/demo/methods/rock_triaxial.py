import math
from random import Random
from typing import Any

from ..plan import Plan
from ..soils import LIMESTONE

CORE = {"diameter_mm": 42, "height_mm": 84}
KN_PER_MPA = math.pi * 4.2**2 / 40
SECONDS_PER_PCT = 60
PRESSURES_MPA = (2, 6, 10)
# The strain and the deviator as shares of theirs at the peak.
RISE = ((0, 0), (0.1, 0.08), (0.2, 0.2), (0.35, 0.4), (0.5, 0.6), (0.65, 0.79), (0.8, 0.92), (0.92, 0.99), (1, 1))
# Further strain, %, and what is left of the drop to the residual strength.
FALL = ((0.04, 0.9), (0.1, 0.5), (0.18, 0.2), (0.28, 0.05), (0.4, 0), (0.5, 0), (0.6, 0), (0.7, 0))

Row = tuple[float, float, float]  # strain in %, σ3 and q


class Rock:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.n, self.m, self.modulus = random.gauss(4.2, 0.25), random.gauss(38, 3), random.gauss(14000, 1000)

    def peak(self, sigma3: float) -> float:
        return ((self.n - 1) * sigma3 + self.m) * self.random.gauss(1, 0.01)

    def residual(self, sigma3: float) -> float:
        return 0.8 * (self.n - 1) * sigma3 + 0.2 * self.m

    def rise(self, sigma3: float, start: Row = (0, 0, 0)) -> list[Row]:
        gain = self.peak(sigma3) - start[2]
        strain = 100 * gain / self.modulus / 0.75
        rows = [(start[0] + strain * along, sigma3, start[2] + gain * up) for along, up in RISE]
        return rows[2:] if start[0] else rows

    def fall(self, start: Row) -> list[Row]:
        strain, sigma3, peak = start
        level = self.residual(sigma3)
        return [
            (strain + further, sigma3, (level + left * (peak - level)) * self.random.gauss(1, 0.002))
            for further, left in FALL
        ]

    def params(self) -> dict[str, float]:
        return CORE | {
            "mass_g": round(self.random.gauss(281, 2), 1),
            "w_after_pct": round(self.random.gauss(3.1, 0.1), 1),
        }


def _readings(rows: list[Row], deviator: bool = False) -> dict[str, Any]:
    return {
        "time_s": [round(SECONDS_PER_PCT * strain, 1) for strain, _, _ in rows],
        "axial_displacement_mm": [round(strain * CORE["height_mm"] / 100, 3) for strain, _, _ in rows],
        "force_kn": [round((q if deviator else q + sigma3) * KN_PER_MPA, 2) for _, sigma3, q in rows],
    }


def _journal(specimens: list[dict[str, Any]], **params: object) -> dict[str, Any]:
    return {
        "method": "rock_triaxial",
        "params": {"loading": "kinematic", "w_pct": 3.2, **params},
        "specimens": specimens,
    }


def single(random: Random) -> dict[str, Any]:
    rock, specimens = Rock(random), []
    for sigma3 in PRESSURES_MPA:
        rows = rock.rise(sigma3)
        readings = _readings(rows + rock.fall(rows[-1]))
        specimens.append({"params": rock.params() | {"cell_pressure_mpa": sigma3}, "readings": readings})
    return _journal(specimens, strain_rate_pct_min=1)


def multistage(random: Random) -> dict[str, Any]:
    rock, rows = Rock(random), list[Row]()
    for sigma3 in PRESSURES_MPA:
        rows += rock.rise(sigma3, *rows[-1:])
        rows.append((rows[-1][0] + 0.01, sigma3, 0.998 * rows[-1][2]))
    rows += rock.fall(rows[-1])
    rows += [(rows[-1][0] + 0.02 * (10 - sigma3), sigma3, rock.residual(sigma3)) for sigma3 in (7, 4, 2, 0)]
    readings = _readings(rows, deviator=True) | {
        "cell_pressure_mpa": [row[1] if not at or row[1] != rows[at - 1][1] else None for at, row in enumerate(rows)],
        "diameter_change_mm": [round(0.24 * strain * CORE["diameter_mm"] / 100, 4) for strain, _, _ in rows[:8]],
    }
    programme = {"first_cell_pressure_mpa": 2, "added_cell_pressure_mpa": 8, "pressure_steps": 2}
    specimens = [{"params": rock.params(), "readings": readings}]
    return _journal(specimens, procedure="multistage", load_cell="deviator", find_modulus=True, **programme)


def stresses_alone(random: Random) -> dict[str, Any]:
    rock = Rock(random)
    failures = [{"cell_pressure_mpa": p, "sigma1_f_mpa": round(p + rock.peak(p), 1)} for p in (2, 4, 8, 12)]
    return _journal([{"params": rock.params() | failure, "readings": {}} for failure in failures])


PLANS = [Plan(LIMESTONE, single, count=6), Plan(LIMESTONE, multistage), Plan(LIMESTONE, stresses_alone)]
INSTRUMENT = "Стабилометр для скальных грунтов"
CONSTANTS = CORE
