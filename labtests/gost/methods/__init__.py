"""The registry of test methods."""

from importlib import import_module

from ..journal import InputError
from ..method import Method
from ..result import Result

# Each is a module here that declares METHOD. Pages list them in this order.
_NAMES = (
    "physical",
    "grading",
    "direct_shear",
    "ring_shear",
    "oedometer",
    "consolidation",
    "triaxial",
    "uniaxial_compression",
    "suffusion",
    "swelling",
    "shrinkage",
    "point_load",
    "rock_triaxial",
    "blade_pressuremeter",
    "frozen_ball_stamp",
    "frozen_adfreeze_shear",
    "frozen_uniaxial",
    "frozen_compression",
    "thawing_shear",
    "reported",
)
METHODS: dict[str, Method] = {name: import_module(f"{__name__}.{name}").METHOD for name in _NAMES}
# Those that the laboratory performs: they can be ordered and started.
TESTS = {name: method for name, method in METHODS.items() if not method.reported}


def calculate(journal: object) -> Result:
    """Compute a journal of any method. Raises InputError for impossible input."""
    if not isinstance(journal, dict):
        raise InputError.at("", "журнал должен быть объектом с полями method, params и specimens")
    name = journal.get("method")
    if not isinstance(name, str) or name not in METHODS:
        raise InputError.at("method", f"допустимо одно из: {', '.join(METHODS)}")
    return METHODS[name].run(journal)
