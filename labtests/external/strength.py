"""The least-squares strength line through a laboratory's own points, to stand beside the one that it reported."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..gost.fitting import count_levels, degrees, straight
from .cells import number
from .kinds import Cells, Test

Point = tuple[float, float]  # kPa
_LINES = {
    "SHBG": (("Пиковая", "SHBG_PHI", "SHBG_PCOH", "SHBT_PEAK"), ("Остаточная", "SHBG_RPHI", "SHBG_RCOH", "SHBT_RES")),
    "TREG": (("Эффективная", "TREG_PHI", "TREG_COH", ""),),
}


class Strength(NamedTuple):
    title: str
    phi: str  # as reported
    c: str
    points: list[Point]  # σ and τ in a shear box; the centre and radius of Mohr's circle in a triaxial cell
    fitted: Point | None  # φ and c


def strengths(kind: str, tests: Sequence[Test]) -> Iterator[Strength]:
    """Laboratories often give each stage a row of its own, and repeat the set's φ and c in all of them."""
    for title, phi, c, tau in _LINES.get(kind, ()):
        sets: dict[tuple[str, ...], list[Point]] = {}
        for test in tests:
            cells = test["cells"]
            names = (phi, c, f"{kind}_TYPE", f"{kind}_COND", f"{kind}_METH", f"{kind}_LAB")
            points = (_sheared(row, tau) if tau else _circle(row, cells.get("TREG_TYPE", "")) for row in test["rows"])
            sets.setdefault(tuple(cells.get(name, "") for name in names), []).extend(filter(None, points))
        for key, found in sets.items():
            if found or any(key[:2]):
                yield Strength(title, key[0], key[1], found, _fit(found, circles=not tau))


def _sheared(row: Cells, heading: str) -> Point | None:
    sigma, tau = number(row.get("SHBT_NORM")), number(row.get(heading))
    return None if sigma is None or tau is None else (sigma, tau)


def _circle(row: Cells, scheme: str) -> Point | None:
    """Drained, σ′3 stays what it was after consolidation. Undrained, it is unknown without the pore pressure."""
    cell, pore, deviator = (number(row.get(name)) for name in ("TRET_CELL", "TRET_PWPF", "TRET_DEVF"))
    if cell is not None and pore is not None:
        minor: float | None = cell - pore
    else:
        minor = number(row.get("TRET_CONP")) if scheme.upper() in ("CD", "CDM", "CIDC") else None
    return None if minor is None or deviator is None or deviator < 0 else (minor + deviator / 2, deviator / 2)


def _fit(points: Sequence[Point], circles: bool) -> Point | None:
    """A negative c is left as it comes out. Through circles' tops, t = s′·sin φ′ + c′·cos φ′."""
    xs, ys = [x for x, _ in points], [y for _, y in points]
    if count_levels(xs) < 2 or (line := straight(xs, ys)) is None:
        return None
    slope, intercept = line
    if not circles:
        return degrees(slope), intercept
    return (math.degrees(math.asin(slope)), intercept / math.sqrt(1 - slope**2)) if abs(slope) < 1 else None
