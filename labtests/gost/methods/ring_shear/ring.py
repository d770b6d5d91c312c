"""The geometry of an annular specimen, and the formulas of 9.1 that depend on it."""

import math
from dataclasses import dataclass

from ...trial import Scope
from ...units import MPA_PER_KN_CM2
from .inputs import SpecimenParams

LIMIT_STRAIN = 0.05  # of the mean circumference
LIMIT_DEG = 360 * LIMIT_STRAIN
TURN_DEG = 360
NARROWEST_MM = 1


@dataclass(frozen=True)
class Ring:
    outer_mm: float
    inner_mm: float

    @classmethod
    def of(cls, scope: Scope[SpecimenParams]) -> "Ring | None":
        outer, inner = scope.params.outer_diameter_mm, scope.params.inner_diameter_mm
        if outer is None or inner is None:
            return None
        if outer - inner < 2 * NARROWEST_MM:
            raise scope.error("inner_diameter_mm", "должен быть меньше внешнего диаметра хотя бы на 2 мм")
        return cls(outer, inner)

    @property
    def mean_radius_mm(self) -> float:
        return (self.outer_mm + self.inner_mm) / 4

    @property
    def circumference_mm(self) -> float:
        return 2 * math.pi * self.mean_radius_mm

    @property
    def width_mm(self) -> float:
        return (self.outer_mm - self.inner_mm) / 2

    @property
    def area_cm2(self) -> float:
        return math.pi * ((self.outer_mm / 20) ** 2 - (self.inner_mm / 20) ** 2)  # 9.2

    @property
    def sigma_per_kn(self) -> float:
        return MPA_PER_KN_CM2 / self.area_cm2  # 9.1

    @property
    def tau_per_kn_cm(self) -> float:
        return MPA_PER_KN_CM2 * 3 / (2 * math.pi * ((self.outer_mm / 20) ** 3 - (self.inner_mm / 20) ** 3))  # 9.3

    def mm_per_degree(self, arc: str) -> float:
        """Formula 9.5. As printed it has the mean diameter where an arc needs the mean radius."""
        return math.radians(1) * self.mean_radius_mm * (2 if arc == "printed" else 1)
