"""Every characteristic that a method may report, and the conditions that make two values comparable."""

import pkgutil
from collections.abc import Mapping
from importlib import import_module

from .common import SCHEMES, STATES, STRUCTURES
from .kinds import ENVELOPES, PEAK, RESIDUAL, Characteristic, Envelope, Group

__all__ = [
    "CATALOGUE",
    "ENVELOPES",
    "PEAK",
    "RESIDUAL",
    "SCHEMES",
    "STATES",
    "STRUCTURES",
    "Characteristic",
    "Envelope",
    "Group",
]

# Each module here lists CHARACTERISTICS and CONDITIONS. The common ones come first.
_OWN = sorted({module.name for module in pkgutil.iter_modules(__path__)} - {"common", "kinds"})
PARTS = [import_module(f"{__name__}.{name}") for name in ("common", *_OWN)]
CATALOGUE: dict[str, Characteristic] = {item.code: item for part in PARTS for item in part.CHARACTERISTICS}
_CONDITION_ORDER = [key for part in PARTS for key in part.CONDITIONS]

# A report leaves these out of a characteristic's key. The keys are public: add to this set only for new conditions.
_USUAL = {
    ("method", "physical"),
    ("method", "grading"),
    ("method", "direct_shear"),
    ("method", "oedometer"),
    ("state", "natural"),
    ("structure", "undisturbed"),
    ("scheme", "consolidated_drained"),
    ("range_mpa", "0.1-0.2"),
}


def pack(conditions: Mapping[str, str]) -> str:
    """Conditions as one string, equal for values that may be pooled."""
    return ";".join(f"{key}={value}" for key, value in sorted(conditions.items()))


def unpack(packed: str) -> dict[str, str]:
    return dict(part.split("=", 1) for part in packed.split(";") if part)


def suffix(packed: str) -> str:
    """What a report adds to a code for unusual conditions: `@saturated`, `@0.2-0.4@disturbed`."""
    return "".join(f"@{value}" for key, value in unpack(packed).items() if (key, value) not in _USUAL)


def figures(*numbers: float) -> str:
    """A number or a range as the value of a condition: `0.1`, `0.1-0.2`."""
    return "-".join(f"{number:.6f}".rstrip("0").rstrip(".") for number in numbers)


def describe(conditions: Mapping[str, str]) -> str:
    """The conditions in words, the method aside."""
    keys = sorted(conditions.keys() - {"method"}, key=_CONDITION_ORDER.index)
    return ", ".join(filter(None, (_words(key, conditions[key]) for key in keys)))


def _words(key: str, value: str) -> str:
    for part in PARTS:
        wording = part.CONDITIONS.get(key, {})
        if isinstance(wording, str):
            return wording.format(value.replace(".", ",").replace("-", "–"))
        if value in wording:
            return str(wording[value])
    raise KeyError(f"the catalogue has no words for {key}={value}")
