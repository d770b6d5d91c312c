"""Statements of samples, and tables of boreholes and strata: one format, since one workbook may hold them all."""

from collections import Counter

from ..format import Choices, Format, Plan, Reading, Target, Upload
from ..tables import UnreadableError
from .header import is_under_boreholes
from .importing import Work
from .layout import fields_of, kind_of
from .statement import Statement, headers_of, read_statement


class Statements(Format[Statement, Work]):
    name = "statement"
    title = "Ведомость проб, выработки и слои"

    def fit(self, upload: Upload) -> float:
        try:
            headers = [(sheet, header) for sheet, header in headers_of(upload) if header]
        except UnreadableError:
            return 0
        score = 0.1 if headers else 0.0
        for sheet, header in headers:
            if not header.recognised:
                continue
            fields = fields_of(header, {}, Counter())
            names = {field.name for field in fields} | ({"borehole"} if is_under_boreholes(sheet, header) else set())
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
