"""The kinds of file that can be imported."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .format import Format, Upload

# Those that can be certain at a glance come first, and spare the others their parsing.
_MODULES = ("labtests.external.formats", "labtests.exchange.readings", "labtests.exchange.statements")


@cache
def formats() -> dict[str, Format[Any, Any]]:
    modules = [import_module(name) for name in _MODULES if find_spec(name)]
    return {format.name: format for module in modules for format in getattr(module, "FORMATS", [])}


def candidates(upload: Upload) -> list[Format[Any, Any]]:
    """The formats that the file may be in, the likeliest first."""
    scores = {}
    for format in formats().values():
        scores[format] = format.fit(upload)
        if scores[format] >= 1:
            return [format]
    return sorted((format for format, score in scores.items() if score > 0), key=lambda format: -scores[format])
