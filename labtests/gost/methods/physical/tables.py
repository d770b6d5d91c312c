"""The tables of a method that has no specimens to speak of: physical properties and grading."""

from ...fields import Inputs
from ...readings import Sheet
from ...result import Result


def open_table(readings: Inputs, result: Result, table: str, title: str) -> Sheet:
    """Its excluded rows are reported under the table's own code and title."""
    aside = Result()
    sheet = Sheet(readings, 0, aside, table)
    for finding in aside.findings:
        result.note(f"{table}_excluded", None, f"{title}. {finding.message}")
    return sheet
