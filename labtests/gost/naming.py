"""Names of clay soils by GOST 25100-2020. The bounds come from secondary sources; see the `physical` method's rules."""

import math
from dataclasses import dataclass

from .numbers import round_to

SOIL_TYPES = {"sand": "песок", "sandy_loam": "супесь", "loam": "суглинок", "clay": "глина"}

# An upper bound belongs to its class.
_BY_PLASTICITY = (
    (7, "sandy_loam", ""),
    (12, "loam", "лёгкий"),
    (17, "loam", "тяжёлый"),
    (27, "clay", "лёгкая"),
    (math.inf, "clay", "тяжёлая"),
)
_SANDY_LOAM_STATES = ((1, "пластичн"), (math.inf, "текуч"))
_STATES = (
    (0.25, "полутвёрд"),
    (0.5, "тугопластичн"),
    (0.75, "мягкопластичн"),
    (1, "текучепластичн"),
    (math.inf, "текуч"),
)


@dataclass(frozen=True)
class ClayName:
    soil_type: str
    text: str


def clay_name(i_p_pct: float, i_l: float | None) -> ClayName | None:
    """None for a soil that is not plastic. Without IL the name has no consistency."""
    i_p_pct = round_to(i_p_pct, "0.1")
    if i_p_pct < 1:
        return None
    soil_type, weight = next((kind, word) for bound, kind, word in _BY_PLASTICITY if i_p_pct <= bound)
    state = "" if i_l is None else _consistency(soil_type, round_to(i_l, "0.01"))
    return ClayName(soil_type, " ".join(filter(None, [SOIL_TYPES[soil_type].capitalize(), weight, state])))


def _consistency(soil_type: str, i_l: float) -> str:
    states = _SANDY_LOAM_STATES if soil_type == "sandy_loam" else _STATES
    stem = "твёрд" if i_l < 0 else next(word for bound, word in states if i_l <= bound)
    if soil_type != "loam":
        return stem + "ая"
    return stem + ("ий" if stem == "текуч" else "ый")
