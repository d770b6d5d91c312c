"""Statistics of an engineering-geological element: GOST 20522-2012 with Amendment 1."""

from .comparison import compare
from .monoliths import by_monolith, of_lines
from .requests import answer, summarise
from .rules import Rules
from .shear import pooled
from .single import log_normal, one_property
from .summary import Summary
from .trend import with_depth
from .working import Working

__all__ = [
    "Rules",
    "Summary",
    "Working",
    "answer",
    "by_monolith",
    "compare",
    "log_normal",
    "of_lines",
    "one_property",
    "pooled",
    "summarise",
    "with_depth",
]
