"""The consolidation curve of one load step: GOST 12248-2010, annex К. Every method that times a step uses it."""

from .analysis import Consolidation, analyse, finished
from .rules import RULES
from .stage import STAGE_CODES, STAGE_TABLES, Drainage, StageReadings, Temperature, report, stage

__all__ = [
    "RULES",
    "STAGE_CODES",
    "STAGE_TABLES",
    "Consolidation",
    "Drainage",
    "StageReadings",
    "Temperature",
    "analyse",
    "finished",
    "report",
    "stage",
]
