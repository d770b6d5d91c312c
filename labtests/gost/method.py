"""The declaration of a test method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from .fields import Input, Inputs, inputs_of
from .journal import InputError, Journal, is_empty
from .result import Heading, Result


@dataclass(frozen=True)
class Rule:
    """A paragraph of the method's reference page."""

    source: str
    text: str


@dataclass(frozen=True, kw_only=True)
class Method:
    name: str
    title: str
    standard: str
    section: str = ""
    version: int  # raise it whenever the same journal would give another result
    params: type[Inputs]
    specimen: type[Inputs] = Inputs
    readings: type[Inputs] = Inputs
    tables: Mapping[str, str] = field(default_factory=dict)  # titles of the further tables of readings
    computed: Mapping[str, Heading] = field(
        default_factory=dict
    )  # shown beside the readings; `<table>_…` by that table
    specimen_count: int = 0  # in a new journal
    headline: tuple[str, ...]  # the codes that lists show
    reports: tuple[str, ...]  # every code that it may report
    describes_sample: bool = False  # its result is what other methods inherit
    single: bool = False  # at most one specimen, which pages do not mention: it only holds the tables
    form_rows: int = 34  # ruled in each table of the printable journal
    in_situ: bool = False  # a field test: it belongs to a borehole and a depth, not to a sample
    reported: bool = False  # values without readings: only an import makes it, and it is never approved or issued
    photo_clause: str = ""  # the clause that requires a photograph in the protocol
    compute: Callable[[Any], Result]
    rules: tuple[Rule, ...]

    @property
    def reference(self) -> str:
        return f"{self.standard}, раздел {self.section}" if self.section else self.standard

    def inputs(self, group: str) -> dict[str, Input]:
        """The declarations of "params", "specimen" or "readings"."""
        return inputs_of(getattr(self, group))

    def table_of(self, computed: str) -> str:
        return next((table for table in self.tables if computed.startswith(f"{table}_")), "")

    def inherited(self, params: Mapping[str, Any], sample: Mapping[str, Any]) -> dict[str, Any]:
        """The values that the sample's properties supply for the parameters left blank."""
        return {
            key: sample[item.inherit]
            for key, item in self.inputs("params").items()
            if item.inherit in sample and is_empty(params.get(key))
        }

    @cached_property
    def journal_model(self) -> Any:
        return Journal.__class_getitem__((self.params, self.specimen, self.readings))

    def parse(self, journal: Mapping[str, Any]) -> Journal[Any, Any, Any]:
        try:
            parsed: Journal[Any, Any, Any] = self.journal_model.model_validate(journal)
        except ValidationError as error:
            raise InputError.of(error) from None
        return parsed

    def run(self, journal: Mapping[str, Any]) -> Result:
        parsed = self.parse(journal)
        if self.single and len(parsed.specimens) > 1:
            raise InputError.at("specimens", "у этого метода один набор таблиц")
        result = self.compute(parsed)
        for finding in result.findings if self.single else ():
            finding.specimen = None
        _note_unused_picks(parsed, result)
        result.common_conditions["method"] = self.name
        # Values are added after construction, so the ban on NaN needs this second pass.
        return Result.model_validate(result.model_dump())

    def place(self, where: str) -> str:
        """A path into the journal in the technician's words."""
        match where.split("."):
            case ["params", key, *_]:
                return self._label("params", key)
            case ["specimens", index, "params", key, *_]:
                return ", ".join([*self._specimen(index), self._label("specimen", key)])
            case ["specimens", index, "readings", key, *rest]:
                item = self.inputs("readings").get(key)
                table = [self.tables[item.table]] if item and item.table else []
                row = [f"строка {int(rest[0]) + 1}"] if rest and rest[0].isdecimal() else []
                return ", ".join([*self._specimen(index), *table, *row, self._label("readings", key)])
            case ["specimens", index, *_]:
                return f"Образец {int(index) + 1}"
        return where

    def _specimen(self, index: str) -> list[str]:
        return [] if self.single else [f"Образец {int(index) + 1}"]

    def _label(self, group: str, key: str) -> str:
        item = self.inputs(group).get(key)
        return f"«{item.label if item else key}»"


def _note_unused_picks(journal: Journal[Any, Any, Any], result: Result) -> None:
    used = {(pick.specimen, pick.key) for pick in result.picks}
    for index, params in [
        (None, journal.params),
        *((index, item.params) for index, item in enumerate(journal.specimens)),
    ]:
        unused = [key for key in vars(params).get("picks", {}) if (index, key) not in used]
        if unused and not getattr(params, "excluded", None):
            result.note("unused_pick", None, f"Точки, заданные вручную, в расчёт не вошли: {', '.join(unused)}.", index)
