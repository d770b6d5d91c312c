"""Statements of samples, and tables of boreholes and strata: one format, since one workbook may hold them all."""

from collections import Counter

from ..format import Choices, Format, Plan, Reading, Target, Upload
from ..tables import UnreadableError
from .importing import Work
from .layout import fields_of, kind_of
from .statement import Statement, headers_of, read_statement


class Statements(Format[Statement, Work]):
    name = "statement"
    title = "Ведомость проб, выработки и слои"

    def fit(self, upload: Upload) -> float:
        try:
            headers = [header for _, header in headers_of(upload) if header]
        except UnreadableError:
            return 0
        score = 0.1 if headers else 0.0
        for fields in (fields_of(header, {}, Counter()) for header in headers if header.recognised):
            names = {field.name for field in fields}
            whole = kind_of(fields) != "samples" or {"number", "borehole", "depth"} <= names
            score = max(score, 0.8 if whole else 0.4)
        return score

    def read(self, upload: Upload, choices: Choices) -> Reading[Statement]:
        return read_statement(upload, choices)

    def plan(self, target: Target, content: Statement) -> Plan[Work]:
        return Work(target, content).plan

    def apply(self, target: Target, plan: Plan[Work]) -> None:
        plan.work.write(target)


FORMATS = [Statements()]
