"""AGS4 as a format of the import flow."""

from ..exchange.format import Choices, Format, Plan, Reading, Target, Upload
from . import parser, planning, reading
from .planning.work import Work
from .reading import Content

_GLANCE = 20_000


class Ags4(Format[Content, Work]):
    name = "ags4"
    title = "AGS4"

    def fit(self, upload: Upload) -> float:
        # The words that mark the format are ASCII in any encoding, once UTF-16 has lost its zeros.
        start = upload.data[:_GLANCE].replace(b"\0", b"").decode("ascii", "ignore")
        if parser.looks_like_ags(start):
            return 1
        return 0.3 if upload.name.lower().endswith(".ags") else 0

    def read(self, upload: Upload, choices: Choices) -> Reading[Content]:
        return reading.read(upload.data, choices)

    def plan(self, target: Target, content: Content) -> Plan[Work]:
        return planning.plan(target, content)

    def apply(self, target: Target, plan: Plan[Work]) -> None:
        plan.work.write()


FORMATS = [Ags4()]
