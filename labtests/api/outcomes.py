"""What a calculation gave, in the public form."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal

from pydantic import Field

from .. import markup
from ..gost import result as gost
from ..gost.catalogue import CATALOGUE
from .errors import Problem
from .shapes import Out


class Value(Out):
    code: str
    specimen: int | None = Field(description="Its index in the journal, or null for the test as a whole.")
    value: float
    rounded: float = Field(description="As protocols print it.")
    unit: str
    conditions: dict[str, str] = Field(description="Values are comparable only under equal conditions.")


class Finding(Out):
    """A departure from the standard, or the reason why something was not determined."""

    code: str
    clause: str | None
    message: str
    specimen: int | None


class Heading(Out):
    label: str
    symbol: str
    unit: str


class Table(Out):
    title: str
    headings: list[Heading]
    rows: list[list[float | str | None]]


class Pick(Out):
    """A point of a construction. To move it, set its key in the `picks` of the journal or of that specimen."""

    key: str
    specimen: int | None
    label: str
    unit: str
    value: float | None
    manual: bool
    low: float
    high: float


class Advice(Out):
    """What the standard proposes, or how a running step stands."""

    clause: str | None
    message: str
    tone: Literal["plan", "wait", "done"]
    specimen: int | None


class Working(Out):
    """How the result came about. In its texts, `E_{oed}` is a subscript."""

    inherited: dict[str, Any] = Field(description="The `params` that were taken from the sample.")
    tables: list[Table]
    picks: list[Pick]
    advice: list[Advice]
    columns: list[dict[str, list[float | None]]] = Field(description="By specimen, row for row with its readings.")


class Computed(Out):
    errors: list[Problem] = Field(description="Impossible input, by its path in the journal. It leaves no values.")
    values: list[Value] | None
    findings: list[Finding] | None
    soil_name: str | None


class JournalPreview(Computed):
    working: Working | None


def findings_of(findings: Sequence[gost.Finding]) -> list[Finding]:
    return [Finding.model_validate(dict(item) | {"message": markup.plain(item.message)}) for item in findings]


def values_of(result: gost.Result) -> Iterator[Value]:
    parts: list[tuple[int | None, gost.Part]] = [(None, result), *enumerate(result.specimens)]
    for specimen, part in parts:
        for code, rounded in part.rounded.items():
            conditions = result.common_conditions | part.conditions.get(code, {})
            value, unit = part.values[code], CATALOGUE[code].unit
            yield Value(code=code, specimen=specimen, value=value, rounded=rounded, unit=unit, conditions=conditions)


def computed(result: gost.Result | None, errors: Sequence[Mapping[str, str]]) -> Computed:
    return Computed(
        errors=[Problem(field=item["where"] or None, message=f"{item['place']}: {item['message']}") for item in errors],
        values=list(values_of(result)) if result else None,
        findings=findings_of(result.findings) if result else None,
        soil_name=result.name if result else None,
    )


def working(result: gost.Result | None, inherited: dict[str, Any]) -> Working | None:
    if result is None:
        return None
    own = {"inherited": inherited, "columns": [specimen.columns for specimen in result.specimens]}
    return Working.model_validate(dict(result) | own)
