"""The registry of test methods."""

from ..journal import InputError
from ..method import Method
from ..result import Result
from . import direct_shear, oedometer, physical

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        physical.METHOD,
        direct_shear.METHOD,
        oedometer.METHOD,
    )
}


def calculate(journal: object) -> Result:
    """Compute a journal of any method. Raises InputError for impossible input."""
    if not isinstance(journal, dict):
        raise InputError.at("", "журнал должен быть объектом с полями method, params и specimens")
    name = journal.get("method")
    if not isinstance(name, str) or name not in METHODS:
        raise InputError.at("method", f"допустимо одно из: {', '.join(METHODS)}")
    return METHODS[name].run(journal)
