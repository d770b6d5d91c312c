"""Sound journals of every method, one for each way of filling it in."""

from functools import cache
from random import Random
from typing import Any

from . import journals, soils


@cache
def examples(method: str) -> list[dict[str, Any]]:
    random, (loam, sandy_loam, clay) = Random(1), soils.SOILS
    known = [
        soils.physical(loam, random),
        journals.direct_shear(loam, random),
        journals.direct_shear(clay, random, residual=True),
        journals.oedometer(loam, random, timed=True),
        journals.oedometer(sandy_loam, random, small_steps=True),
        journals.oedometer(clay, random, reload=True),
    ]
    return [journal for journal in known if journal["method"] == method]
