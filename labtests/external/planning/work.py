"""What an import will write, and the checks that its records share."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.core.exceptions import ValidationError

from projects.history.recorded import Recorded
from projects.keys import tidy
from projects.models import Borehole, Element, Sample, Stratum

from ...exchange.edits import Edits, importing
from ...exchange.format import Effect, Item, Plan, Remark, Target
from ..kinds import Cells
from ..models import ExternalResult, FieldLog, Legend
from ..parser import place

_ORDER: tuple[type[Recorded], ...] = (Element, Borehole, Stratum, Sample, ExternalResult, FieldLog, Legend)


class Work:
    def __init__(self, target: Target) -> None:
        self.target, self.site = target, target.site
        self.plan = Plan(self)
        self.edits = Edits(self.site)
        self.elements = {element.key: element for element in self.site.elements.all()}
        self.logs = {log.borehole_id: log for log in FieldLog.objects.filter(borehole__site=self.site)}
        self.boreholes: dict[str, Borehole] = {}  # by LOCA_ID
        self.strata: dict[str, list[Stratum]] = {}  # as they will be, by LOCA_ID
        # The cells for each borehole's log that it does not hold yet, by LOCA_ID.
        self.new_location: dict[str, Cells] = {}
        self.new_strata: dict[str, dict[str, Cells]] = {}
        self.new_samples: dict[str, list[tuple[Sample, Cells]]] = defaultdict(list)
        self.removed: list[Stratum] = []
        self._valid: dict[type[Recorded], set[tuple[str, Any]]] = defaultdict(set)
        self._saved: dict[type[Recorded], dict[int, Recorded]] = defaultdict(dict)

    def log_of(self, borehole: Borehole) -> FieldLog:
        return self.logs.get(borehole.pk) or FieldLog(borehole=borehole)

    def save(self, record: Recorded) -> None:
        self._saved[type(record)][id(record)] = record

    def note(self, kind: str, label: str, effect: Effect, detail: str = "", record: Recorded | None = None) -> None:
        self.plan.items.append(Item(kind, label, effect, detail, record))

    def error(self, group: str, line: int, heading: str, message: str) -> None:
        self.plan.errors.append(Remark(place(group, line, heading), message))

    def warn(self, where: str, message: str) -> None:
        self.plan.warnings.append(Remark(where, message))

    def spare(self, record: Borehole | Sample, values: dict[str, Any], where: str) -> dict[str, Any]:
        """Without those that would undo a correction made by hand."""
        if record.pk is None or not self.edits.of(record):
            return values
        kept = self.edits.compare(record, values, ("depth_m", "depth_to_m")).kept
        for text in kept.values():
            self.warn(where, f"{record}: {text}.")
        return {name: value for name, value in values.items() if name not in kept}

    def settle(self, kind: str, record: Recorded, changes: str, *, also: bool = False) -> None:
        """Note a record and have it saved if need be. `also` says that its cells in the log change."""
        if record.pk is None:
            self.save(record)
            self.note(kind, str(record), "created", "", record)
            return
        if changes:
            self.save(record)
        detail = "; ".join(filter(None, (changes, "прочие ячейки AGS4" if also else "")))
        self.note(kind, str(record), "changed" if detail else "unchanged", detail, record)

    def check(self, record: Borehole | Element | Sample | Stratum, where: tuple[str, int], fields: Cells) -> bool:
        """`fields` is by heading. Names are unique by the way records are matched, so no query is needed."""
        values, valid = vars(record), self._valid[type(record)]
        unseen = [name for name in fields.values() if (name, values[name]) not in valid]  # depths and dates repeat
        faults = [fault for name in unseen if (fault := self._fault(record, name))]
        faults = faults or list(_contradictions(record))
        for field, message in faults:
            self.error(*where, next((heading for heading in fields if fields[heading] == field), ""), message)
        return not faults

    def _fault(self, record: Recorded, name: str) -> tuple[str, str] | None:
        value, field = getattr(record, name), record.recorded_fields()[name]
        try:
            if value is not None and (value != "" or not field.blank):
                field.clean(value, record)
        except ValidationError as error:
            return name, " ".join(error.messages)
        self._valid[type(record)].add((name, value))
        return None

    def element(self, name: str, where: tuple[str, int], heading: str, description: str = "") -> Element:
        element = Element(site=self.site, name=tidy(name), description=description)
        if (key := element.identity()) not in self.elements:
            self.check(element, where, {heading: "name"})
            self.elements[key] = element
            self.settle("ИГЭ", element, "")
        return self.elements[key]

    def write(self) -> None:
        with importing(self.target.user):
            self._write()

    def _write(self) -> None:
        for stratum in self.removed:
            stratum.delete()
        for done, model in enumerate(_ORDER):
            if model is FieldLog:
                self._fill_logs()
            records = list(self._saved[model].values())
            for record in records:
                if record.pk:
                    record.save()
            model.objects.create_all(record for record in records if record.pk is None)
            self.target.progress(done + 1, len(_ORDER))

    def _fill_logs(self) -> None:
        """Last, since a log names samples by their ids."""
        for name, borehole in self.boreholes.items():
            if name in self.new_location or name in self.new_strata or name in self.new_samples:
                log = self.log_of(borehole)
                log.location = self.new_location.get(name, log.location)
                log.strata = self.new_strata.get(name, log.strata)
                log.samples = log.samples | {str(sample.pk): cells for sample, cells in self.new_samples.get(name, ())}
                self.save(log)


def _contradictions(record: Recorded) -> Iterator[tuple[str, str]]:
    """What `clean` would refuse, for a record whose borehole may not be saved yet."""
    if isinstance(record, Stratum):
        try:
            record.clean()
        except ValidationError as error:
            yield from ((field, " ".join(messages)) for field, messages in error.message_dict.items())
    elif isinstance(record, Borehole | Sample):
        found = record.contradictions()
        if isinstance(record, Sample) and "depth_m" in found and record.depth_m <= (record.borehole.depth_m or 0):
            found["depth_to_m"] = found.pop("depth_m")  # a form has one field for both ends, and a file two
        yield from found.items()


def differing(record: Recorded, values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if getattr(record, name) != value}


def labels(record: Recorded, values: Mapping[str, Any]) -> str:
    return "; ".join(str(field.verbose_name) for field in record._meta.fields if field.name in values)


def assign(record: Recorded, values: Mapping[str, Any]) -> str:
    """Set the fields, and name those of a stored record that changed."""
    changed = differing(record, values) if record.pk else values
    for name, value in changed.items():
        setattr(record, name, value)
    return labels(record, changed) if record.pk and changed else ""
